"""What we write to stderr and to terminals: `messages` and `progress`."""
