"""Tables that are computed from a database, such as who is well known, and their `cache`."""
