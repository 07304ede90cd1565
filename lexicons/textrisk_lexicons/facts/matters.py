"""Join the sentences that tell of one matter, and set aside the matters that the text says are over."""

from dataclasses import dataclass, field, replace

from textrisk_lexicons.facts.mentions import Mention
from textrisk_lexicons.facts.patterns import holds
from textrisk_lexicons.facts.wording import Kind

# Two sums this close are one sum, rounded differently.
_ROUNDING = 0.05
# An ending that names no matter ends the one that it follows, within this many characters.
_NEARBY = 1200
# A sentence is compared with this many matters of its kind, so that time grows in proportion to the text.
_MATTERS_COMPARED = 50
_EASY_LENGTH = 320
_SIDE_REMARK = r"\b(?:see|refer to|as (?:discussed|described)|could|may|would|partially offset|excluding|compared)\b"


@dataclass
class Matter:
    """The mentions of one event or state. The first has the most particulars."""

    mentions: list[Mention] = field(default_factory=list)

    def clearest(self) -> Mention:
        """The mention that an analyst would quote: a whole sentence, with its particulars, that comes to the point."""
        return max(self.mentions, key=lambda mention: (_clarity(mention), -mention.sentence.start))


def join_mentions(kind: Kind, mentions: list[Mention]) -> list[Matter]:
    """Mentions are of one matter unless a date, a sum or the name of a debt tells them apart."""
    ordered = sorted(mentions, key=_particulars, reverse=True)
    if kind.is_one_matter:
        return [Matter(ordered)] if ordered else []
    matters: list[Matter] = []
    for mention in ordered:
        agreeing = [
            matter for matter in matters[-_MATTERS_COMPARED:] if _may_be_same(kind, matter.mentions[0], mention)
        ]
        if not agreeing:
            matters.append(Matter([mention]))
            continue
        start = mention.sentence.start
        min(agreeing, key=lambda matter: abs(matter.mentions[0].sentence.start - start)).mentions.append(mention)
    return matters


def _particulars(mention: Mention) -> tuple[bool, bool, int]:
    return mention.amount is not None, bool(mention.marks), len(mention.date.label) if mention.date else 0


def _may_be_same(kind: Kind, one: Mention, other: Mention) -> bool:
    if one.amount and other.amount:
        return abs(one.amount - other.amount) <= _ROUNDING * max(one.amount, other.amount)
    if _name_different_things(one, other):
        return False
    if one.when and other.when:
        months_apart = max(one.when.earliest - other.when.latest, other.when.earliest - one.when.latest)
        return months_apart <= kind.months_joined
    return True


def _name_different_things(one: Mention, other: Mention) -> bool:
    return bool(one.marks and other.marks) and one.marks.isdisjoint(other.marks)


def _clarity(mention: Mention) -> float:
    quote = mention.sentence.quote
    merits = {
        "whole sentence": 3 if quote[0].isupper() and quote.rstrip('"”)').endswith(".") else 0,
        "said outright": 4 if mention.is_direct else 0,
        "has happened": 0 if mention.is_expected else 2,
        "sum": 2 if mention.amount else 0,
        "date": 1 if mention.date else 0,
        "no side remark": 0 if holds(_SIDE_REMARK, mention.sentence.folded) else 1,
        "short": -max(0, len(quote) - _EASY_LENGTH) / 150,
        "comes to the point": -mention.offset / 200,
    }
    return sum(merits.values())


def still_standing(kind: Kind, mentions: list[Mention], endings: list[Mention]) -> list[Mention]:
    """The mentions that no ending reports as over. The end of one matter leaves another standing."""
    if not endings:
        return mentions
    endings = endings[-_MATTERS_COMPARED:]
    standing = []
    for matter in join_mentions(replace(kind, months_joined=0), mentions):
        own_endings = [ending for ending in endings if kind.is_one_matter or _is_end_of(ending, matter, mentions)]
        if not own_endings:
            standing += matter.mentions
            continue
        survivors = [mention for mention in matter.mentions if all(_outlasts(mention, end) for end in own_endings)]
        # Where the state is said to hold still, the sentences on how it arose hold too.
        standing += matter.mentions if any(mention.is_sweeping for mention in survivors) else survivors
    return sorted(standing, key=lambda mention: mention.sentence.start)


def _is_end_of(ending: Mention, matter: Matter, mentions: list[Mention]) -> bool:
    if ending.is_sweeping:
        return True
    if _name_different_things(ending, matter.mentions[0]):
        return False
    if ending.marks & matter.mentions[0].marks:
        return True
    start = ending.sentence.start
    followed = next((mention for mention in reversed(mentions) if mention.sentence.start <= start), None)
    return followed is not None and start - followed.sentence.end < _NEARBY and followed in matter.mentions


def _outlasts(mention: Mention, ending: Mention) -> bool:
    """Whether a mention tells of the time after an ending."""
    if mention.sentence is ending.sentence:
        return mention.is_sweeping or (mention.is_present and mention.offset > ending.offset)
    if mention.is_sweeping:
        return not (mention.when and ending.date and mention.when.latest < ending.date.earliest)
    if mention.is_present and mention.is_direct and not ending.is_sweeping:
        return True
    if mention.is_expected and ending.date:
        return mention.sentence.start > ending.sentence.start and mention.date is None
    if mention.when is None or ending.when is None:
        return False
    # A yearly conclusion does not end what is said to hold on its own date.
    if ending.is_routine and ending.is_sweeping:
        return mention.when.earliest >= ending.when.latest
    return mention.when.earliest > ending.when.latest
