"""A firm among others of its industry and size."""
