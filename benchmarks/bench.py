"""``make bench``: speed and memory, each as a ratio to a peer in the same run."""

from benchmarks.table import print_measures

if __name__ == "__main__":
    print_measures(
        "bench",
        (
            "filings",
            "scaling",
            "service",
            "batches",
            "tables",
            "topics",
            "train",
            "loans",
            "networks",
            "var",
            "quality",
        ),
    )
