"""The assignment: each course's two programs, and the marking of a student's version of them.

Nothing in this package is public.
"""
