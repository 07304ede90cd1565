"""What a stretch of text reads as, judged from its words and not from its heading.

Each part of a report has words of its own. A passage reads as the part whose words it uses most, measured against how
often that part usually uses them.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from enum import Enum
from itertools import islice
from typing import NamedTuple


class Kind(Enum):
    """The values complete the sentence "This reads like ..."."""

    ANALYSIS = "an MD&A"
    RISKS = "risk factors"
    NOTES = "notes to the financial statements"
    BUSINESS = "a description of the business"
    LAWSUITS = "legal proceedings"
    BIOGRAPHIES = "officers' biographies"
    CONTROLS = "a report on internal controls"
    AUDIT = "an audit report"


# For each kind: the share of a passage's words at which it starts to read as that kind, and the words.
_VOCABULARY = {
    Kind.ANALYSIS: (
        0.016,
        """compared increased increase increases decreased decrease decreases declined decline rose fell grew improved
        improvement higher lower primarily principally mainly largely partially partly offset attributable driven
        reflecting reflects reflected resulted contributed versus margin margins volume mix percent favorable
        unfavorable comparable liquidity expenditures working sufficient fund anticipates expects discussion""",
    ),
    Kind.RISKS: (
        0.024,
        """may could adversely adverse harm harmed unable able ability fail failure cannot affect reputation risks
        depend depends lose difficult if""",
    ),
    Kind.NOTES: (
        0.020,
        """fair recognized recognizes method carrying amortized straight lives computed stated deferred options grant
        granted vesting vest awards exercisable exercise weighted dilutive asc asu sfas fasb inputs eliminated follows
        consist consists accounted measured valued par pronouncements""",
    ),
    Kind.BUSINESS: (
        0.020,
        """products customers competitors competition competitive compete competes employees patents trademarks
        manufactures sells offers provides distributes distributors designed located headquarters square feet website
        subsidiary regulation regulations laws technology brands suppliers""",
    ),
    Kind.LAWSUITS: (
        0.020,
        """court district plaintiff plaintiffs defendant defendants complaint lawsuit lawsuits damages alleging alleged
        alleges motion dismissed proceedings appeal suit""",
    ),
    Kind.BIOGRAPHIES: (
        0.018,
        "vice president served serves elected appointed joined joining age university degree secretary treasurer",
    ),
    Kind.CONTROLS: (
        0.035,
        "internal control controls procedures effectiveness supervision evaluation concluded assurance treadway",
    ),
    Kind.AUDIT: (
        0.025,
        "audit audits audited auditing opinion misstatement fairly respects examining pcaob responsibility",
    ),
}
_KIND_OF_WORD = {word.encode(): kind.name for kind, (_, words) in _VOCABULARY.items() for word in words.split()}
_LOWER_CASE_WORDS = bytes(byte if bytes([byte]).isalpha() else ord(" ") for byte in range(256)).lower()
_PASSAGE_LENGTH = 1200  # Characters.
_PASSAGES_IN_PAGE = 4
_OPENING_LINES = 100
_MIN_WORDS = 3  # Fewer words of a kind than this may be chance.
PROSE_LINE = 60  # Characters. A shorter line is seldom running text.


class Passage(NamedTuple):
    start: int
    """The index of its first line."""
    size: int
    """Characters of running text."""
    kind: Kind | None


def is_prose(line: str) -> bool:
    """Whether the line is running text, and not a heading or a row of a table."""
    return len(line) > PROSE_LINE and ("\t" not in line or line.count("\t") < 2)


def kind_of(text: str) -> Kind | None:
    """What a few paragraphs read as; None if they have too few telling words."""
    words = text.encode("ascii", "ignore").translate(_LOWER_CASE_WORDS).split()
    counts = Counter(filter(None, map(_KIND_OF_WORD.get, words)))
    strengths = {
        name: count / len(words) / _VOCABULARY[Kind[name]][0] for name, count in counts.items() if count >= _MIN_WORDS
    }
    strongest = max(strengths, key=strengths.__getitem__, default=None)
    return Kind[strongest] if strongest and strengths[strongest] >= 1 else None


def passages(lines: list[str], start: int = 0, end: int | None = None) -> Iterator[Passage]:
    """The running text of ``lines[start:end]``, a few paragraphs at a time."""
    paragraphs: list[str] = []
    size = 0
    for index in range(start, len(lines) if end is None else min(end, len(lines))):
        if not is_prose(lines[index]):
            continue
        if not paragraphs:
            start = index
        paragraphs.append(lines[index])
        size += len(lines[index])
        if size >= _PASSAGE_LENGTH:
            yield Passage(start, size, kind_of(" ".join(paragraphs)))
            paragraphs = []
            size = 0
    if paragraphs:
        yield Passage(start, size, kind_of(" ".join(paragraphs)))


def shares(stretch: Iterable[Passage]) -> dict[Kind | None, float]:
    """The share of the text that reads as each kind."""
    sizes: Counter[Kind | None] = Counter()
    for passage in stretch:
        sizes[passage.kind] += passage.size
    total = max(sizes.total(), 1)
    return {kind: sizes[kind] / total for kind in (*Kind, None)}


def analysis_share(lines: list[str], start: int = 0, end: int | None = None) -> float:
    """The share of the running text in ``lines[start:end]`` that reads as an MD&A.

    It is about a half in a usual MD&A, and seldom reaches a fifth in any other part of a report.
    """
    return shares(passages(lines, start, end))[Kind.ANALYSIS]


def has_analysis(lines: list[str], start: int = 0, end: int | None = None) -> bool:
    """Whether any passage in ``lines[start:end]`` reads as an MD&A."""
    return any(passage.kind is Kind.ANALYSIS for passage in passages(lines, start, end))


def opens_as(kind: Kind, lines: list[str], start: int) -> bool:
    """Whether the first few paragraphs from line `start` read as this kind."""
    opening = next(passages(lines, start, start + _OPENING_LINES), None)
    return opening is not None and opening.kind is kind


def opens_with_analysis(lines: list[str], start: int, end: int | None = None) -> bool:
    """Whether the page or so of text from line `start` reads mostly as an MD&A."""
    return shares(islice(passages(lines, start, end), _PASSAGES_IN_PAGE))[Kind.ANALYSIS] > 0.4
