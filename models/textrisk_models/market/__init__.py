"""What share prices say about default."""
