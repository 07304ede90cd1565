"""Grade borrowers that have no filing, from their typed accounts."""
