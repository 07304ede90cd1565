"""Credit facts as users see them: sized, placed, ranked, put into words and compared."""
