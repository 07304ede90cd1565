"""The form in which a kind's wording is set down, and phrases that several kinds share.

Patterns are in lower case, with contractions spelled out, and every repeat in them is bounded.
"""

from dataclasses import dataclass
from enum import Enum


class Party(Enum):
    """How clearly a statement must be about the company itself."""

    NAMED = "the company must be its grammatical subject"
    IMPLIED = "it counts unless another party is its subject"
    TOWARDS = "another party acts towards the company, as its auditor or a supplier does"
    DOUBTED = "the ability to continue must be the company's"


class Form(Enum):
    """How a sentence puts the fact. All but a clause are indirect: they do not say whose the matter is, or when."""

    CLAUSE = "it says so outright"
    VAGUE = "it says so in words that a sound company may use too"
    NOUN = 'it names the event, as in "sales fell with the loss of a customer", which counts in an account of the past'
    DEFINITE = 'it takes the event for granted, as in "the restatement may harm us", whatever the mood of its verb'


@dataclass(frozen=True)
class Statement:
    """One way to state a fact, or to say that it is over.

    Attributes:
        cue: Groups of words, joined by `+`, as in `"dividend + suspend cut"`. The pattern is tried only on a sentence
            with a word of each group. There may be three groups. A word stands for all that begin with it, or with
            its first eight letters. A word of three letters, or one that ends in a full stop, stands for itself.
        pattern: The wording. It starts at the verb, because the words before it tell whether it is asserted, and of
            whom. If it has to start sooner, the group `verb` marks the place. If it has the groups `more` and
            `less`, the sum in the second must be clearly the smaller.
        party: How clearly it must be about the company.
        phrases: Plain words, joined by `|`, one of which every match holds. They save time where a cue is common.
        needs: What the sentence must also hold.
        unless: What the sentence must not hold.
        needs_after: What the lines before the sentence must hold.
        unless_after: What the lines before the sentence must not hold.
        form: How it puts the fact.
        is_sweeping: The statement speaks for the whole kind, as the yearly conclusion on internal control does. Such
            an ending ends every matter of its kind, and such a statement stands against any ending that is not later.
        is_routine: The ending may have nothing to end, so it is no news unless the same text states the kind.
    """

    cue: str
    pattern: str
    party: Party
    phrases: str = ""
    needs: str = ""
    unless: str = ""
    needs_after: str = ""
    unless_after: str = ""
    form: Form = Form.CLAUSE
    is_sweeping: bool = False
    is_routine: bool = False


@dataclass(frozen=True)
class Kind:
    """A kind of credit fact. Its name is that of the module in `kinds/` that holds it.

    Attributes:
        title: Its name for a reader.
        rank: Its place in lists, with the gravest first.
        statements: The ways to state it.
        unless: A sentence that holds this never states it.
        endings: The ways to say that it is over.
        upheld_by: A statement in the present tense is sweeping if it, or the words just after it, hold this.
        also_ended_with: The other kinds whose sweeping end also ends it.
        hints: Further cues. The classifier, if the kind has one, reads their sentences too.
        amount_near: The words beside which its amount stands. A kind without them has no amount.
        marks: Words that tell two matters of the kind apart, such as the names of two loans.
        months_to_history: An event this long before the end of the period reported on no longer counts.
        months_joined: Dates this close are of one matter, as a breach and its waiver are.
        is_dated_by_context: Whether a date after the verb, or in the lines before, is the date of the event.
        is_one_matter: It is a state that a company is in or not, so all its sentences tell of one matter.
        looks_ahead: It says what is to come, so its status is always `expected`.
        needs_clause: A long text must say it outright somewhere, or its indirect mentions do not count.
        covers_subsidiaries: A firm that the text often names is taken for part of the company.
        grave: It can change a stage or a letter by itself.
        favourable: It is good news for a lender.
    """

    title: str
    rank: int
    statements: tuple[Statement, ...]
    unless: str = ""
    endings: tuple[Statement, ...] = ()
    upheld_by: str = ""
    also_ended_with: tuple[str, ...] = ()
    hints: tuple[str, ...] = ()
    amount_near: str = ""
    marks: str = ""
    months_to_history: int = 12
    months_joined: int = 0
    is_dated_by_context: bool = True
    is_one_matter: bool = False
    looks_ahead: bool = False
    needs_clause: bool = False
    covers_subsidiaries: bool = False
    grave: bool = False
    favourable: bool = False


def gap(characters: int) -> str:
    """Any few characters of the same clause."""
    return rf"[^;]{{0,{characters}}}?"


def words(most: int) -> str:
    """Any few words, each with its space, and no denial among them."""
    return rf"(?:(?!never |not )[^ ;]{{1,20}}(?<!,) ){{0,{most}}}"


NAMED = Party.NAMED
IMPLIED = Party.IMPLIED
TOWARDS = Party.TOWARDS
DOUBTED = Party.DOUBTED
VAGUE = Form.VAGUE
NOUN = Form.NOUN
DEFINITE = Form.DEFINITE

ADVERB = r"(?:(?:\w{3,14}ly|also|now|still|again|since|each|therefore|already|further|soon) )?"
IS = rf"\b(?:is|are|was|were|remains?|remained|(?:has|have|had) {ADVERB}been|continues? to be) {ADVERB}"
EXPECTS = r"\b(?:expect|anticipate|believe|project|forecast|estimate|foresee|think)s?\b"
OUR = r"\b(?:our|its|company's|group's|partnership's)"
US = r"(?:us|the company|the group|it)\b"
DEBT = (
    r"\b(?:notes?|loans?|debts?|debentures?|bonds?|indebtedness|credit|facility|facilities|indentures?|borrowings"
    r"|revolver|mortgages?)\b"
)
# The words that make a noun phrase definite.
THE = r"\b(?:the|this|these|those|our|its|company'? ?s) "
DEBT_CUE = "note loan debt bond indebted credit facilit indentur borrowin revolv debentur mortgage"
CREDITORS = r"\b(?:lenders?|(?:note|bond|debt)? ?holders?|creditors?|banks?|agent|trustee)\b"
INSTRUMENTS = (
    r"\b(?:term loan|revolv|convertible|debenture|promissory|mortgage|subordinated|senior notes|bridge|bonds"
    r"|\d{1,2}(?:\.\d{1,3})?%|20\d\d notes)"
)
# The company as the one who is owed.
AS_LENDER = (
    r"\b(?:notes?|loans?) receivable|(?<!the )(?<!\")\bborrowers\b|\b(?:the|a|one|this|that) borrower\b(?![\"')])"
    r"|\b(?:we|company\W{0,2}) (?:has |have )?(?:loaned|lent)\b|\bas (?:a |the )?lender"
    r"|\b(?:owed|payable|issued) to (?:us|the company)\b|non-?accrual|\binvestments? in|portfolio"
    r"|\b(?:we|company) (?:holds?|purchased|acquired|advanced|made a loan)\b"
)
NON_RECOURSE = r"non-?recourse|special servicer|deed[- ]in[- ]lieu"
WEIGHING_BANKRUPTCY = (
    r"\b(?:is|are|been) (?:\w{3,14}ly |also |now )?(?:considering|contemplating|evaluating|exploring|weighing) "
    r"(?:(?:an?|the|possible|potential|possibility|of|whether|to|file|filing|seeking|for|voluntary|petition|protection"
    r"|relief|under) ){0,7}(?:chapter 11|bankruptcy)"
)
ALLEGED = r"\balleg|plaintiff|\bcomplaint"
AGENCY = (
    r"(?:moody|\bs ?& ?p\b|standard (?:&|and) poor|fitch|\bdbrs|a\.? ?m\.? best|kroll|duff (?:&|and) phelps"
    r"|\bagenc(?:y|ies))"
)
AGENCY_CUE = "moody poor fitch dbrs rating outlook downgrad upgrad watch creditwa"
