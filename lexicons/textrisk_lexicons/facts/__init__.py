"""The reader of credit facts. `reader.py` is the way in, and `kinds/` holds the wording of each kind."""
