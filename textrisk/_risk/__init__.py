"""Read the tables of the value-at-risk functions, and shape their results."""
