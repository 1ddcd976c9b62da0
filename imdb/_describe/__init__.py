"""What can be said of a database as a whole: its name, size and faults, and what its bytes mean."""
