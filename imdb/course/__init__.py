"""The assignment: its `classic` programs, a `handout` for students, and their `marking`.

Nothing in this package is public.
"""
