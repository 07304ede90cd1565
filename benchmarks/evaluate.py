"""``make evaluate``: accuracy on the evaluation data."""

import sys

from benchmarks.table import print_measures
from recipes.datasets import DATA

if __name__ == "__main__":
    if not DATA.is_dir():
        sys.exit(f"There is no evaluation data in {DATA}. Set TEXTRISK_DATA to its folder.")
    shipped = ("filings", "financials", "facts", "tone", "models", "grades")
    numeric = ("stress", "market", "banks", "survival")
    slow = ("topics", "transformers", "features", "embeddings", "classifiers", "fairness")
    print_measures("evaluate", shipped + numeric, slow)
