"""Share prices, from any ordinary export."""
