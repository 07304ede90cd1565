"""A firm among its peers."""
