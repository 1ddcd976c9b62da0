"""The formats of cast lists. Each makes a plan from a sample, and then loads by it into staging."""
