"""This package opens a database: its files, records, name and credit line, cache and checks."""
