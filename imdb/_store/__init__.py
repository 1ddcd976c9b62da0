"""The core: a database's two files, mapped, and the look-ups of records in them.

`database` has the `imdb` class, and `records_of`, by which other packages reach `records`.
"""
