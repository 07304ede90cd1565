"""What a subset of rows has in common, and how unusual that is (Stege 2023, ch. 4)."""
