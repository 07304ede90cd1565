"""The store as users read it."""

from typing import Literal, Self

import pandas as pd

from edgar_ingest import Section
from textrisk._columns.scores import COLUMNS, as_frame
from textrisk._database.connection import Location
from textrisk._errors import InputError
from textrisk._inputs.arguments import as_count, as_text, check_choice
from textrisk._quality import incidents
from textrisk._quality.repository import QualityRepository
from textrisk._scoring.records import SECTIONS
from textrisk._scoring.repository import ScoreRepository
from textrisk._text.facts.credit_fact import FACT_FIELDS, fact_row

# These describe how a filing was asked for. The store keeps one score however many inputs name the filing.
_INPUT_COLUMNS = ("file", "exhibits", "accession", "filing_date", "error")
_FILING_COLUMNS = ("sha256", "cik", "company", "form", "fiscal_year")
_MAX_RUN_NUMBER = 2**31 - 1


class Store:
    """The database of the filings that have been scored, and of the data-quality controls that have been run.

    A filing is known by its `sha256`, which is a column of its score. Use the store in a `with` block, or call `close`.
    A store that does not exist yet is created, and one from an earlier release is upgraded.

    Args:
        location: An SQLite file or a PostgreSQL URL. By default it is TEXTRISK_STORE, or else `store.sqlite` in the
            folder TEXTRISK_HOME.

    Raises:
        StoreError: If the store is locked, damaged, out of reach, or from a later release.

    Examples:
        >>> import textrisk
        >>> _ = textrisk.score_filings(textrisk.sample_path("quillmere"), jobs=1, store="scores.sqlite")
        >>> with textrisk.Store("scores.sqlite") as store:
        ...     scores = store.scores()
        ...     mda = store.section(scores["sha256"][0])
        >>> scores["rating"].tolist(), mda.status
        (['B'], 'found')
    """

    def __init__(self, location: Location = None) -> None:
        self._scores = ScoreRepository(location)
        self._connection = self._scores.connection
        self._quality = QualityRepository(self._connection)

    def scores(self, *, history: bool = False) -> pd.DataFrame:
        """Give each filing's latest score.

        Args:
            history: Whether to add the scores that earlier versions and other models gave.

        Returns:
            A DataFrame in order of CIK and fiscal year. It has the columns that `textrisk score` writes, apart from
            `file`, `exhibits`, `accession`, `filing_date` and `error`. It adds `scored_at`, the time in UTC.
        """
        columns = {name: kind for name, kind in COLUMNS.items() if name not in _INPUT_COLUMNS}
        rows = self._scores.rows(history=history)
        return as_frame(rows, columns | {"scored_at": str})

    def features(self) -> pd.DataFrame:
        """Give each filing's text features.

        Returns:
            A DataFrame with `sha256`, `cik`, `fiscal_year` and `lexicon_version`, and then the columns of
            `TextFeaturiser`.
        """
        return pd.DataFrame(self._scores.feature_rows())

    def facts(self) -> pd.DataFrame:
        """Give each filing's credit facts, and the matters that it says are over.

        Returns:
            A DataFrame with `sha256`, `cik`, `company`, `form` and `fiscal_year`, the columns of `filing_facts`, and
            `text_read`. A matter that is over has the `status` of `ended`. A filing with no fact has no row. For one
            that an earlier release stored, the facts are read from its two sections, and `text_read` says so.
        """
        rows = (
            filing | fact_row(fact) | {"text_read": findings.text_read}
            for filing, findings in self._scores.findings()
            for fact in (*findings.facts, *findings.ended)
        )
        return as_frame(rows, {name: COLUMNS[name] for name in _FILING_COLUMNS} | FACT_FIELDS | {"text_read": str})

    def section(self, sha256: str, name: Literal["mda", "risk_factors"] = "mda") -> Section:
        """Give a section of a stored filing. The store does not keep the rest of the filing's text.

        Args:
            sha256: The filing's hash, from the column `sha256` of `scores`.
            name: `mda` or `risk_factors`.

        Returns:
            A `Section`, with its `status` and `text`.

        Raises:
            InputError: If the store does not hold the filing.
        """
        check_choice(name, SECTIONS, "name")
        record = self._scores.record(sha256)
        if not record:
            raise InputError(f"sha256: got {sha256!r:.80}; expected the hash of a filing in the store")
        return record.section(name)

    def quality_results(self, name: str | None = None, *, history: bool = False) -> pd.DataFrame:
        """Give the result of each data-quality control, in the last run of each period.

        Args:
            name: The name under which the tables were checked. By default, every name.
            history: Whether to add the earlier runs of each period.

        Returns:
            A DataFrame with a row for each control and run. It has the number of the `run`, the `name`, the `period`,
            the `control`, its `status`, and how many cases it `checked` and `failed`. The other columns describe the
            control, as in the results of `check_quality`.
        """
        return self._quality.results(name, history=history)

    def quality_inputs(self, name: str | None = None) -> pd.DataFrame:
        """Give the tables that each run of the controls read.

        Args:
            name: The name under which the tables were checked. By default, every name.

        Returns:
            A DataFrame with a row for each table and run. `run`, `name`, `period` and `ran_at` identify the run, and
            `table`, `source` and `sha256` the table. `rows_read`, `loaded` and `rejected` count its rows.
            `rules_sha256` is the hash of the rules, and `version` is textrisk's.
        """
        return self._quality.inputs(name)

    def quality_cases(self, run: int, control: str) -> pd.DataFrame:
        """Give every case that failed one control in one run.

        Args:
            run: The number of the run, from the column `run` of `quality_results`.
            control: The control's name, from the column `control`.

        Returns:
            A DataFrame with each case's `row` in the file, its `key`, and what was `found`.
        """
        run = as_count(run, "run", 1, _MAX_RUN_NUMBER)
        control = as_text(control, "control")
        cases: pd.DataFrame = self._quality.cases(run, control).to_pandas()
        return cases.astype({"row": "Int64"})

    def incidents(self, name: str | None = None, *, resolved: bool = False) -> pd.DataFrame:
        """List the incidents that failing controls have opened, with the most urgent first.

        Args:
            name: The name under which the tables were checked. By default, every name.
            resolved: Whether to add the incidents that have been resolved.

        Returns:
            A DataFrame whose index is the incident's number. It has the `name`, the `control` and its `description`,
            the `priority`, `state` and `owner`, the `first_period` and `last_period` in which the control failed, the
            latest `note`, and the `history` of changes.
        """
        return incidents.listing(self._connection, name, resolved=resolved)

    def update_incident(
        self,
        number: int,
        *,
        state: str | None = None,
        owner: str | None = None,
        priority: str | None = None,
        note: str | None = None,
    ) -> None:
        """Change an incident. Each change is kept in the incident's history, with its time.

        Args:
            number: The incident's number, from the index of `incidents`.
            state: `open`, `in_progress` or `resolved`.
            owner: Who answers for the incident.
            priority: `high`, `medium` or `low`.
            note: A remark to record.

        Raises:
            InputError: If there is no such incident, or nothing to change.
        """
        incidents.update(self._connection, number, state=state, owner=owner, priority=priority, note=note)

    def close(self) -> None:
        """Close the connection to the database."""
        self._connection.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()
