"""Writing users' output: `files` replaces one safely, and `tables` saves one in any format."""
