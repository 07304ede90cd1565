"""30 controls on five million rows, and a subset's commonality, against reading the file with pandas."""

import sys
import tempfile
import timeit
from contextlib import suppress
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.csv

import textrisk
from benchmarks import loan_tape
from benchmarks.processes import TEXTRISK, run
from benchmarks.table import Row

_ROWS = 5_000_000


def measure() -> list[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run(sys.executable, "-m", "benchmarks.bench_quality", folder)
        files = [folder / name for name in ("loans_2024-02.csv", "borrowers.csv", "ledger.csv")]
        reading = min(timeit.repeat(lambda: pd.read_csv(files[0]), number=1, repeat=2))
        options = ("--rules", folder / "rules.yaml", "--store", folder / "store", "--out", folder)
        whole = run("sh", "-c", '"$@" || [ $? = 1 ]', "sh", TEXTRISK, "quality", *files, *options)
        controls = timeit.timeit(
            lambda: textrisk.check_quality(files, folder / "rules.yaml", store=folder / "store"), number=1
        )
        loans = pd.read_csv(files[0])
    subset = loans["pd"] > 1
    assert textrisk.commonality(loans, subset).index[0] == "entity"
    shared = min(timeit.repeat(lambda: textrisk.commonality(loans, subset), number=1, repeat=3))

    def ratio(seconds: float) -> str:
        return f"{seconds / reading:.2f} times; {seconds:.1f} s against {reading:.1f} s"

    return [
        ("`check_quality` with the store, against `read_csv`", "3 times at most", ratio(controls)),
        (
            "The whole command, with its dashboard and workbook",
            "",
            f"{ratio(whole.seconds)}, {whole.megabytes:,.0f} MB",
        ),
        ("`commonality` of the failing rows", "0.1 times at most", ratio(shared)),
        ("pandera on five of the controls, in memory", "", ratio(timeit.timeit(lambda: _pandera(loans), number=1))),
    ]


def _pandera(loans: pd.DataFrame) -> None:
    import pandera.pandas as pandera
    from pandera.errors import SchemaErrors

    columns = {
        "loan": pandera.Column(str, pandera.Check.str_matches("^L[0-9]+$"), unique=True),
        "product": pandera.Column(str, pandera.Check.isin(["term", "lease", "overdraft", "mortgage"]), nullable=True),
        "pd": pandera.Column(float, pandera.Check.in_range(0, 1), nullable=True),
    }
    with suppress(SchemaErrors):
        pandera.DataFrameSchema(columns).validate(loans, lazy=True)


def _prepare(folder: Path) -> None:
    """A clean January is in the store, and February has the two faults."""
    tables = loan_tape.tables(_ROWS)
    (folder / "rules.yaml").write_text(loan_tape.RULES)
    textrisk.check_quality(tables, folder / "rules.yaml", period="2024-01", store=folder / "store")
    tables["loans_2024-02"] = loan_tape.spoilt(tables.pop("loans"))
    for name, frame in tables.items():
        table = pa.Table.from_pandas(frame)
        kinds = [field.with_type(pa.date32()) if pa.types.is_timestamp(field.type) else field for field in table.schema]
        pyarrow.csv.write_csv(
            table.cast(pa.schema(kinds)), folder / f"{name}.csv", pyarrow.csv.WriteOptions(quoting_style="none")
        )


if __name__ == "__main__":
    _prepare(Path(sys.argv[1]))
