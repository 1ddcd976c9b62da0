"""The command-line front ends. The commands are public; nothing in this package is."""
