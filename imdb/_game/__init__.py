"""The game, for the terminal and the page alike: its `rules`, and its `puzzles`."""
