import pandas as pd

import textrisk
from benchmarks.evaluate_filings import judge_extraction
from recipes.datasets import labelled_filings


def test_every_real_filing_gets_a_row_with_no_error_and_the_right_mda(shared_data, tmp_path):
    """One test, because reading the filings is slow and parallel workers share no fixture."""
    folders = [shared_data / "filings" / name for name in ("raw", "quarterly")]
    table = textrisk.score_filings(folders, store=tmp_path / "store.sqlite")
    assert len(table) == sum(len(list(folder.iterdir())) for folder in folders)
    assert table["error"].dropna().tolist() == []
    assert table["pd"][table["total_assets"].notna() | table["pd_text"].notna()].notna().all()
    assert (table["mda_status"].iloc[254:] == "found").all()

    with textrisk.Store(tmp_path / "store.sqlite") as store:
        for row in table[table["mda_status"] == "found"].itertuples():
            (tmp_path / f"{row.file.removesuffix('.xz')}.txt").write_text(store.section(row.sha256).text, "utf-8")
    filings = labelled_filings()
    right = pd.Series(judge_extraction(filings, tmp_path))
    assert right.mean() >= 0.98
    assert right[right.index.isin([filing.name for filing in filings if filing.held_back])].mean() >= 0.95
