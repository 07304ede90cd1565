"""Form 8-K, the current report: its items and its exhibits."""
