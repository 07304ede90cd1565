"""Data-quality controls: their rules, their runs, and the dashboard of their record (Del Gaudio 2019)."""
