"""Extract Item 7 from each file in a folder with edgar-itemize. It runs in the peer's environment, with no network."""

import sys
from pathlib import Path

from benchmarks.peers import refuse_network

_ACCESSION = "0000000000-20-000000.txt"
"""It takes a file's name for an accession number, and reads the filing agent from that."""


def main(filings: Path, out: Path) -> None:
    refuse_network()
    out.mkdir(exist_ok=True)
    for path in sorted(filings.iterdir()):
        try:
            text = _item_7(path)
        except Exception as error:  # noqa: BLE001 (the peer's failure on one filing is part of its result)
            print(path.name, error, file=sys.stderr)
            continue
        (out / f"{path.name}.txt").write_text(text, "utf-8", "replace")


def _item_7(path: Path) -> str:
    from edgar_itemize.pipeline import parse_document
    from edgar_itemize.select import select_primary
    from edgar_itemize.sgml import load_submission, load_text_submission, sniff_is_html

    submission = load_submission(path)
    if not submission.documents:  # A bare document, which its adapter takes for plain text unless it is told.
        submission = load_text_submission(path, doc_type="10-K")
        submission.documents[0].is_html = sniff_is_html(submission.text)
    submission.path = Path(_ACCESSION)
    # The subheadings inside each item are not needed, so it is spared the search for them.
    parsed = parse_document(submission, select_primary(submission.documents, "10-K"), cik=0, headings=False)
    items = [node for node in parsed.nodes if node.label_canon == "ITEM 7"]
    return "\n".join(parsed.normalized_text[item.norm_start : item.norm_end] for item in items)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
