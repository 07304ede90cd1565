"""``make evaluate``: accuracy on the evaluation data."""

import sys

from benchmarks.datasets import DATA
from benchmarks.table import print_measures

if __name__ == "__main__":
    if not DATA.is_dir():
        sys.exit(f"There is no evaluation data in {DATA}. Set TEXTRISK_DATA to its folder.")
    shipped = ("filings", "financials", "disclosures", "tone", "models", "stress", "market", "banks", "survival")
    slow = ("topics", "transformers", "features", "embeddings", "classifiers", "fairness")
    print_measures("evaluate", shipped, slow)
