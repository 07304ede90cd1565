"""What a whole text says about any one of its sentences: which period it reports on, and whose report it is."""

import datetime
import re
from collections import Counter
from functools import cached_property
from itertools import islice

from textrisk_lexicons.facts.dates import month_number, period_end
from textrisk_lexicons.facts.passages import Sentence
from textrisk_lexicons.facts.patterns import compiled, holds, search
from textrisk_lexicons.inflection import exact

NAME = r"[A-Z][A-Za-z&-]{1,30}"
# Capitalised words that name no firm.
NOT_NAMES = exact("""
    January February March April May June July August September October November December Inc Corp Ltd LLC LP Co
    Monday Tuesday Wednesday Thursday Friday Saturday Sunday Last Yesterday Today Separately Meanwhile Earlier Later
    Group Holdings Company Companys Corporation On In As At The An By For Of And During Since Following After Also
    Accordingly Additionally However Subsequently These This Those Such Each Certain Both It Its Our We There Due
    Although Because Based Management Note Notes Item Form Chapter Bankruptcy Code Court Date Petition Plan Agreement
    Credit Facility Consolidated Financial Statements United States Board Directors Common Stock GAAP SEC Senior
    Registrant Debtors Cases Total Net Table Contents Term Loan Revolving Lenders Agent Amendment Further Furthermore
    Nasdaq NASDAQ NYSE Moody Fitch Standard Poor S&P Rating Ratings Service Services Investor Investors Duff Phelps
    Under With Global Audit Committee Chief Executive Officer
""")

_LEAD_IN = 500
_FOLLOW_ON = 90
_SAMPLE = 1_000_000
_VOICE_SAMPLE = 100_000
_EXCERPT = 1500
_LONG_TEXT = 20
_OFTEN = 5
_SELF = ("we ", "the company", "the corporation", "the partnership")


class Report:
    """Facts that take a pass over the text. Each is worked out only if a statement turns on it."""

    def __init__(self, text: str, company: str | None = None, date: datetime.date | None = None) -> None:
        self.text = text
        self._company = company or ""
        self._date = date
        self._opening = text[:_SAMPLE]
        self._counts: dict[str, int] = {}

    @cached_property
    def folded(self) -> str:
        """The text's opening, in lower case and with `?` for each character outside ASCII."""
        return self._opening.encode("ascii", "replace").lower().decode()

    @cached_property
    def period_end(self) -> int | None:
        """The month that the text reports as of, counted from year 0."""
        if self._date is not None:
            return month_number(self._date.year, self._date.month)
        return period_end(self.folded)

    def is_all_of(self, sentence: Sentence) -> bool:
        """Whether the sentence is all that is known, so that no date in it can be told to be long ago."""
        return self._date is None and len(self.text) - (sentence.end - sentence.start) < _LONG_TEXT

    @property
    def is_excerpt(self) -> bool:
        """Whether the text is too short to be expected to spell out each matter that it refers to."""
        return len(self.text) < _EXCERPT

    @cached_property
    def counts_in_thousands(self) -> bool:
        """Whether the text says anywhere that its figures are in thousands or millions."""
        return "in thousands" in self.folded or "in millions" in self.folded

    def lead_in(self, sentence: Sentence) -> str:
        """The few lines before a sentence, in lower case."""
        before = self.text[max(0, sentence.start - _LEAD_IN) : sentence.start]
        return " ".join(before.lower().replace("“", '"').replace("”", '"').split())

    def follow_on(self, sentence: Sentence) -> str:
        """The few words after a sentence, in lower case."""
        return " ".join(self.text[sentence.end : sentence.end + _FOLLOW_ON].lower().split())

    def is_company_name(self, name: str) -> bool:
        """Whether a word of a name is the company's, or is used as much as only a text's own subject is."""
        if name.lower() in self._given_names or name.lower() in self._declared_names:
            return True
        if self._given_names and not self._is_long:
            return False
        if 2 * self._uses(name) < self._self_references or self._is_outsider(name):
            return False
        return self._uses(name) >= 0.7 * self._top_name_uses

    def may_be_part_of_company(self, name: str) -> bool:
        """Whether a name is one that the company's own report uses often, or initials, as a short excerpt has them."""
        if self.is_excerpt:
            return name.isupper()
        return self._uses(name) >= _OFTEN and not self.is_in_third_person

    def is_common_word(self, word: str) -> bool:
        """Whether a capitalised word is also found in lower case, as a name is not."""
        return self._uses(f" {word.lower()}") > 0

    def calls_itself(self, noun: str) -> bool:
        """Whether "the Partnership", say, is the text's word for its subject and not for a firm that it deals with."""
        return 5 * self._uses(f"he {noun}") >= self._self_references

    @cached_property
    def is_in_third_person(self) -> bool:
        """Whether an outsider wrote the text, as with a news article. What is in quotation marks does not count."""
        unquoted = compiled(r"[\"“][^\"“”]{0,600}[\"”]").sub("", self._opening[:_VOICE_SAMPLE])
        return not holds(r"\b(?:[Ww]e|[Oo]ur|[Tt]he Company)\b", unquoted)

    @cached_property
    def writes_company_in_lower_case(self) -> bool:
        """False in a report that says "we" or "the Company" throughout, where "the company" is some other firm."""
        return not self._is_long or 5 * self._opening.count("he company") >= self._self_references

    @cached_property
    def debtors_defined_as(self) -> str:
        """The words that the text first abbreviates to "the Debtors", if it does."""
        definition = search(r"Debtors[\"”)](?:(?<=[\"“]Debtors.)|(?<=[( ]the Debtors.))", self._opening)
        if definition is None:
            return ""
        before = " ".join(self._opening[max(0, definition.start() - _LEAD_IN) : definition.start()].split())
        return compiled(r"(?<=[a-z\d]{4})(?<!Corp)\. (?=[A-Z])").split(before)[-1]

    def _is_outsider(self, name: str) -> bool:
        """Whether a short text in the first person has the name, so that it can hardly be the writer's own."""
        return not self._is_long and holds(r"\b(?:[Ww]e|[Oo]ur|us)\b", self._opening) and self._uses(name) < 3

    @cached_property
    def _given_names(self) -> set[str]:
        """The first word of the company's name, and its initials."""
        words = [word for word in re.findall(r"[A-Za-z&-]{2,31}", self._company) if word.title() not in NOT_NAMES]
        if not words:
            return set()
        return {words[0].lower(), words[0].lower().partition("-")[0], "".join(word[0] for word in words).lower()}

    @cached_property
    def _declared_names(self) -> set[str]:
        """The first word of the name on the cover, and of the name that the text abbreviates to "the Company"."""
        names = set()
        if (cover := self.folded.find("name of registrant", 0, _VOICE_SAMPLE)) >= 0:
            lines = self._opening[max(0, cover - 300) : cover].rpartition("(")[0].splitlines()
            names.add(next((line for line in reversed(lines) if holds(NAME, line)), ""))
        if (definition := self._definition_of_company()) >= 0:
            before = self._opening[max(0, definition - 100) : definition]
            if full := search(rf"(?:{NAME}[.,]{{0,2}}\s){{1,5}}(?:and its (?:\w+ )?subsidiaries )?$", before):
                names.add(full[0])
        firsts = [
            next((word for word in compiled(NAME).findall(name) if word.title() not in NOT_NAMES), "") for name in names
        ]
        return {word.lower() for word in firsts if word}

    def _definition_of_company(self) -> int:
        """Where the brackets open in which the text first calls itself "the Company" or "we", or -1."""
        for pattern in r"Company,?[\"”]", r"we,?[\"”]":
            for short in islice(compiled(pattern).finditer(self._opening), _OFTEN):
                bracket = self._opening.rfind("(", max(0, short.start() - 80), short.start())
                if bracket >= 0 and ")" not in self._opening[bracket : short.start()]:
                    return bracket
        return -1

    @cached_property
    def _top_name_uses(self) -> int:
        """The uses of the commonest capitalised word that is hardly ever in lower case."""
        sample = self._opening[:_VOICE_SAMPLE]
        uses = Counter(word for word in compiled(NAME).findall(sample) if word not in NOT_NAMES)
        names = (word for word, count in uses.most_common(30) if 4 * sample.count(f" {word.lower()} ") < count)
        return next(map(self._uses, names), 0)

    def _uses(self, words: str) -> int:
        if words not in self._counts:
            self._counts[words] = self._opening.count(words)
        return self._counts[words]

    @property
    def _is_long(self) -> bool:
        return self._self_references >= _LONG_TEXT

    @cached_property
    def _self_references(self) -> int:
        return sum(self.folded.count(words) for words in _SELF)
