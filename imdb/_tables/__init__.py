"""Reading users' files: opening them into parts, decoding text, and splitting tables.

What the rows mean is for `build` and `graph` to plan. docs/architecture.md has the steps.
"""
