"""``extract`` and ``score`` against two peers on the HTML filings, the PDFs, and a cold start against pandas."""

import lzma
import sys
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.evaluate_filings import judge_extraction
from benchmarks.peers import PEER_PYTHON
from benchmarks.processes import TEXTRISK, Cost, run
from benchmarks.table import Row
from recipes.datasets import DATA, LabelledFiling, labelled_filings

_PEERS = {"datamule": "datamule 5.0.2", "edgar_itemize": "edgar-itemize 1.0.0"}
_TARGETS = {"extract": 15, "score": 5}
"""Times as fast as datamule."""
_RUNS = 3
_COLD_STARTS = 9


def measure() -> list[Row]:
    filings = [filing for filing in labelled_filings() if filing.labels["format"] in ("html", "ixbrl")]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (raw := folder / "raw").mkdir()
        for filing in filings:
            (raw / filing.name).write_bytes(lzma.decompress(filing.path.read_bytes()))
        by_size = sorted(raw.iterdir(), key=lambda path: path.stat().st_size)
        return [
            *_against_peers(filings, raw, folder),
            _cold_start("median", by_size[len(by_size) // 2]),
            _cold_start("largest", by_size[-1]),
            *(_pdf(path, folder) for path in sorted((DATA / "filings" / "more").glob("*.pdf*"))),
        ]


def _against_peers(filings: list[LabelledFiling], raw: Path, folder: Path) -> list[Row]:
    megabytes = sum(path.stat().st_size for path in raw.iterdir()) / 1e6
    rows = []
    peers = {}
    for peer, title in _PEERS.items():
        peers[peer] = run(PEER_PYTHON, "-m", f"benchmarks.peer_{peer}", raw, folder / peer, one_core=True)
        result = f"{_speed(megabytes, *peers[peer])}; {_accuracy(filings, folder / peer)}"
        rows.append((f"{title} on {len(filings)} HTML filings", "", result))
    for command, target in _TARGETS.items():
        ours = sorted(_batch(command, raw, folder / f"{command}-{number}") for number in range(_RUNS))[_RUNS // 2]
        ratios = " and ".join(f"{cost.seconds / ours.seconds:.1f}" for cost in peers.values())
        result = f"{ratios} times; {_speed(megabytes, *ours)}"
        if command == "extract":
            result += f"; {_accuracy(filings, folder / 'extract-0')}"
        rows.append((f"`{command}` against each peer's extraction", f"{target} times datamule", result))
    return rows


def _batch(command: str, raw: Path, out: Path) -> Cost:
    """Each run of ``score`` has a new store, so that it finds no score already made."""
    outputs = (out,) if command == "extract" else (out.with_suffix(".csv"), "--store", out.with_suffix(".sqlite"))
    return run(TEXTRISK, command, raw, "--jobs", 1, "--out", *outputs, one_core=True)


def _accuracy(filings: list[LabelledFiling], texts: Path) -> str:
    verdicts = judge_extraction(filings, texts)
    return f"MD&A right in {sum(verdicts.values())} of {len(verdicts)}"


def _pdf(path: Path, folder: Path) -> Row:
    pdf = folder / path.name.removesuffix(".xz")
    pdf.write_bytes(lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes())
    cost = sorted(run(TEXTRISK, "score", pdf, one_core=True) for _ in range(_RUNS))[_RUNS // 2]
    return f"Cold `score` of {pdf.name}", "Under 5 s", f"{cost.seconds:.1f} s, peak {cost.megabytes:.0f} MB"


def _speed(size: float, seconds: float, memory: float) -> str:
    return f"{size / seconds:.1f} MB/s, peak {memory:.0f} MB"


def _cold_start(which: str, filing: Path) -> Row:
    pairs = [(run(TEXTRISK, "score", filing), run(sys.executable, "-c", "import pandas")) for _ in range(_COLD_STARTS)]
    ours, pandas = (median(cost.seconds for cost in costs) for costs in zip(*pairs, strict=True))
    measure = f"Cold `score` of the {which} filing ({filing.stat().st_size / 1e6:.1f} MB) against `import pandas`"
    return measure, "3 times at most", f"{ours / pandas:.2f} times; {ours:.2f} s"
