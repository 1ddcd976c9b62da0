"""Reading users' tables, whatever they are stored in."""
