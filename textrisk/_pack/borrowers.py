"""Sum a pack's loans by borrower, and pick the borrowers that need attention and those that the text moved."""

import math
from collections.abc import Collection, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from textrisk._inputs.cells import identity
from textrisk._outputs.formats import pd_percent
from textrisk._pack.calculation import AMOUNTS, ScenarioResult
from textrisk._pack.filings import Passage, ScoredFiling
from textrisk_lexicons import DISCLOSURE_KINDS, FACT_KINDS, GRAVE_KINDS
from textrisk_models.ratings.notches import DEFAULT_GRADE

_COMPARED = {"stage": "max", "pd": "max", "ecl": "sum", "capital": "sum", "var": "sum"}
"""The figures that are compared with another run, and how each is taken over a borrower's loans."""
_LARGE_VAR_SHARE = 0.1
_MIN_PD_MULTIPLE = 2
_MIN_PD_RISE = 0.002
"""A PD has worsened if it has both doubled and risen by this much. The rise keeps out the moves of very small PDs."""
_MIN_TEXT_EFFECT = 1.1
"""A filing's wording is quoted if the text multiplies or divides the PD by more than this."""
_ROUNDING_ERROR = 1e-9
_DISTRESS_KINDS = frozenset((*DISCLOSURE_KINDS, *GRAVE_KINDS))
_NO_FILING = "Not used. The borrower has no scored filing."


class _Borrower(NamedTuple):
    """The columns of a borrower's row that explain why it needs attention."""

    stage: int
    last_stage: float
    pd: float
    last_pd: float
    has_worsened: bool
    reason: str
    basis: str
    filing: ScoredFiling | None
    var_share: float


def by_borrower(
    base: ScenarioResult, without_text: ScenarioResult, sources: pd.DataFrame, last_loans: pd.DataFrame | None
) -> pd.DataFrame:
    """Give a row for each borrower, with the largest allowance first.

    A borrower's name, basis, rating, PD, stage and reason are those of its worst loan, and its amounts are sums.
    """
    loans = base.measured_loans.join(sources)
    loans = loans.sort_values(["stage", "pd", "ecl"], ascending=False)
    worst_loans = loans.drop_duplicates("borrower").set_index("borrower")
    groups = loans.groupby("borrower")

    borrowers = worst_loans[["name", "basis", "rating", "pd", "stage", "reason"]]
    borrowers = borrowers.assign(loans=groups.size(), filing=groups["filing"].first())
    borrowers = borrowers.join(groups[AMOUNTS].sum())

    figures_without_text = _compared_figures(without_text.loans)
    borrowers = borrowers.join(figures_without_text.add_suffix("_without_text"))

    if last_loans is None:
        last_loans = base.loans[:0]
    last_figures = _last_figures(last_loans, borrowers.index)
    borrowers = borrowers.join(last_figures.add_prefix("last_"))
    descriptions = list(map(_description, borrowers["filing"]))
    borrowers = borrowers.join(pd.DataFrame(descriptions, borrowers.index, ["grade", "facts", "market"], dtype=object))
    return borrowers.sort_values("ecl", ascending=False, kind="stable")


def _description(filing: ScoredFiling | None) -> tuple[object, str | None, str]:
    """Give a filing's notched grade, the titles of its credit facts, and what its PD took from the market."""
    if not isinstance(filing, ScoredFiling) or math.isnan(filing.pd):
        return None, None, _NO_FILING
    kinds = str(filing.row["facts"] or "").split(", ")
    titles = "; ".join(FACT_KINDS[kind] for kind in kinds if kind)
    return DEFAULT_GRADE if filing.in_default else filing.row["grade"], titles or None, filing.market.note


def _compared_figures(loans: pd.DataFrame) -> pd.DataFrame:
    measured_loans = loans.dropna(subset="stage").astype({"stage": float})
    return measured_loans.groupby("borrower").agg(_COMPARED)


def _last_figures(last_loans: pd.DataFrame, borrowers: pd.Index) -> pd.DataFrame:
    """Find each borrower's figures in the last run, where its identifier may have been spelled differently."""
    last_identities = last_loans["borrower"].map(identity)
    figures = _compared_figures(last_loans.assign(borrower=last_identities))
    figures = figures.reindex(borrowers.map(identity))
    return figures.set_axis(borrowers)


def needing_attention(borrowers: pd.DataFrame, staging_kinds: Collection[str]) -> pd.DataFrame:
    """Pick the borrowers that a committee should discuss, each with the reasons and a quotation from its filing.

    Those that have worsened since the last run come first. Otherwise the order stays that of `borrowers`. The
    `staging_kinds` of fact count as distress, beside the distress disclosures and the other grave kinds.
    """
    kinds = _DISTRESS_KINDS.union(staging_kinds)
    table = borrowers.assign(has_worsened=_has_worsened(borrowers), var_share=_var_shares(borrowers))
    is_beyond_stage_1 = table["stage"] > 1
    discloses_distress = np.array([bool(_passages(filing, kinds)) for filing in table["filing"]])
    # Among ten borrowers or fewer, an average share is already a tenth, and so is no sign of concentration.
    has_many_borrowers = len(table) > 1 / _LARGE_VAR_SHARE
    dominates_var = (table["var_share"] >= _LARGE_VAR_SHARE) & has_many_borrowers

    table = table[table["has_worsened"] | is_beyond_stage_1 | discloses_distress | dominates_var]
    table = table.sort_values("has_worsened", ascending=False, kind="stable")
    rows = table[list(_Borrower._fields)].itertuples(index=False)
    explanations = [" ".join(_why(_Borrower(*row), kinds)) for row in rows]
    table = table.assign(why=explanations, quote=_quotes(table, kinds))
    return table[["name", "stage", "rating", "pd", "ead", "ecl", "var", "why", "quote", "grade", "facts"]]


def _has_worsened(borrowers: pd.DataFrame) -> pd.Series:
    has_higher_stage = borrowers["stage"].astype(float) > borrowers["last_stage"]
    pd_has_doubled = borrowers["pd"] >= _MIN_PD_MULTIPLE * borrowers["last_pd"]
    rise_is_material = borrowers["pd"] - borrowers["last_pd"] >= _MIN_PD_RISE
    return has_higher_stage | (pd_has_doubled & rise_is_material)


def _var_shares(borrowers: pd.DataFrame) -> pd.Series:
    """Give each borrower's share of the VaR, or NaN if the VaR is 0."""
    total = borrowers["var"].sum() or np.nan
    return borrowers["var"] / total


def _why(borrower: _Borrower, kinds: Collection[str]) -> Iterator[str]:
    """Say why a borrower needs attention, with a sentence for each reason."""
    if borrower.stage > borrower.last_stage:
        yield f"Moved from stage {borrower.last_stage:.0f} to {borrower.stage} since the last run."
    if borrower.has_worsened and borrower.last_pd < borrower.pd < 1:
        yield f"Its PD has risen from {pd_percent(borrower.last_pd)}."

    disclosures = _disclosure_titles(borrower.filing, kinds)
    reason = _without_disclosures(borrower.reason, disclosures)
    if isinstance(borrower.filing, ScoredFiling) and borrower.filing.in_default:
        yield "In default: its filing says that it is in bankruptcy or receivership."
    elif borrower.stage > 1 and reason:
        yield reason
    if disclosures:
        titles = "; ".join(title[0].lower() + title[1:] for title in disclosures)
        yield f"Its filing discloses: {titles}."

    if isinstance(borrower.filing, ScoredFiling) and borrower.filing.market.used and borrower.pd < 1:
        yield f"Its PD takes in {borrower.filing.market.used}."
    if _has_policy_floor(borrower):
        yield "The PD is a floor set by policy."
    if borrower.var_share >= _LARGE_VAR_SHARE:
        yield f"It makes up {borrower.var_share:.0%} of the credit VaR."


def _disclosure_titles(filing: ScoredFiling | None, kinds: Collection[str]) -> list[str]:
    """Give the title of each kind of disclosure in a filing, once."""
    titles = [FACT_KINDS[passage.kind] for passage in _passages(filing, kinds)]
    return list(dict.fromkeys(titles))


def _without_disclosures(reason: str, disclosures: list[str]) -> str:
    """Cut a stage's reason where it starts to quote a disclosure, because the quotation is shown separately."""
    for title in disclosures:
        reason = reason.partition(f"{title} in the borrower's filing")[0].strip()
    return reason


def _has_policy_floor(borrower: _Borrower) -> bool:
    if borrower.basis != "filing" or borrower.filing is None:
        return False
    return borrower.filing.row["pd_basis"] == "policy floor" and borrower.pd < 1


def moved_by_text(borrowers: pd.DataFrame, staging_kinds: Collection[str]) -> pd.DataFrame:
    """Pick the borrowers whose allowance or stage the text changed, with the largest change in the allowance first."""
    table = borrowers.assign(change=borrowers["ecl"] - borrowers["ecl_without_text"])
    allowance_differs = table["change"].abs() > _ROUNDING_ERROR * table["ecl"]
    stage_differs = table["stage"] != table["stage_without_text"]
    table = table[allowance_differs | stage_differs]
    table = table.sort_values("change", key=abs, ascending=False)
    table = table.assign(quote=_quotes(table, _DISTRESS_KINDS.union(staging_kinds)))

    columns = ["name"]
    for name in _COMPARED:
        columns += [f"{name}_without_text", name]
    return table[[*columns, "change", "quote"]]


def _quotes(borrowers: pd.DataFrame, kinds: Collection[str]) -> np.ndarray:
    quotes = map(partial(_quote, kinds), borrowers["filing"], borrowers["pd"], borrowers["pd_without_text"])
    return np.array(list(quotes), dtype=object)


def _quote(
    kinds: Collection[str], filing: ScoredFiling | None, pd_with_text: float, pd_without_text: float
) -> str | None:
    """Quote the filing's default, its gravest disclosure, or else what stands for the text's effect on the PD."""
    if isinstance(filing, ScoredFiling) and filing.evidence.insolvency:
        return filing.evidence.insolvency
    passages = _passages(filing, kinds)
    if passages:
        return passages[0].paragraph
    if not isinstance(filing, ScoredFiling) or not pd_without_text:
        return None
    text_effect = pd_with_text / pd_without_text
    if text_effect > _MIN_TEXT_EFFECT:
        return filing.evidence.riskier or None
    if text_effect < 1 / _MIN_TEXT_EFFECT:
        return filing.evidence.safer or None
    return None


def _passages(filing: ScoredFiling | None, kinds: Collection[str]) -> list[Passage]:
    """Give a filing's passages of these kinds, with the gravest first."""
    if not isinstance(filing, ScoredFiling):
        return []
    passages = [passage for passage in filing.evidence.passages if passage.kind in kinds]
    return sorted(passages, key=lambda passage: list(FACT_KINDS).index(passage.kind))
