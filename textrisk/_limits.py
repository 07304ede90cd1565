"""Limits that several surfaces state. The limits on files are beside their readers."""

FILING_SECONDS = 600.0
"""How long one filing may take. The largest allowed takes about a minute."""
MAX_ROWS = 1_048_576
"""The most rows in one argument outside Python: as many as a worksheet has."""

OBJECTS_BETWEEN_COLLECTIONS = 50_000
"""For the garbage collector of our own processes. At Python's default of 700 it takes a sixth of their start-up."""
