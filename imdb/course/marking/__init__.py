"""Marking one program, or a class's submissions, on an exam that is set from a seed."""
