"""Decide whom a statement is about: the company itself, or a customer, a borrower, a subsidiary or some other firm."""

from textrisk_lexicons.facts.context import NAME, NOT_NAMES, Report
from textrisk_lexicons.facts.passages import Sentence
from textrisk_lexicons.facts.patterns import compiled, holds, search, starts, without
from textrisk_lexicons.facts.wording import Party

_OWN = (
    r"\b(?:[Ww]e|WE|[Mm]anagement|(?:[Tt]he|[Oo]ur|[Ii]ts|'s) [Bb]oard(?: of [A-Za-z]{6,9})?"
    r"|(?i:(?:the|our) (company|debtors?|registrant|corporation|partnership|group|trust|venture)))\b(?!'| s )"
)
# How a news article refers back to its subject.
_OWN_IN_NEWS = (
    r"(?:^|, |said )(?:[Ii]t|[Tt]he (?:[\w-]{3,14} ){0,2}(?:firm|business|retailer|chain|airline|carrier|\w{0,8}maker"
    r"|manufacturer|producer|miner|driller|operator|developer|\w{0,4}builder|utility|start-?up))\b(?!')"
)
_OTHERS = (
    r"\b(?:customers?|tenants?|lessees?|borrowers?|suppliers?|vendors?|competitors?|investees?|licensees?|franchisees?"
    r"|distributors?|operators?|counterpart(?:y|ies)|clients?|issuers?|obligors?|insurers?|contractors?|defendants?"
    r"|retailers?|airlines|joint ventures?|portfolio compan(?:y|ies)|(?:local|operating) (?:limited )?partnerships?"
    r"|(?:other|several|many|some|these|those) companies|third[- ]part(?:y|ies)|mr|ms|mrs|he|she|rivals?"
    r"|unconsolidated \w{5,10}|former parent)\b"
    r"(?! (?:demand|relationships?|lists?|base|orders?|contracts?|concentration|deposits?|financing|service|traffic)\b)"
)
# "Demand from our customers" in a list of causes makes no customer the subject.
_OTHERS_AS_CAUSE = (
    rf"\b(?:on|from|with|by|to|for|in|loss of|of its) (?:[\w-]{{1,14}} ){{0,3}}{_OTHERS}(?!,? (?:which|who|that|whose))"
)
_GOVERNED = r"\b(?:of|to|by|with|from|against|for|in|on|whom|owed|owes|(?:in|to|of|with) which) $"
_NEW_SUBJECT = (
    r"(?<!subsidiaries )\b(?:that(?! (?:it|they|we)\b)|which|who|whose|when|after|because(?! it\b)|since|before"
    r"|until)\b"
    r"|\bother (?:creditors|lenders)|\b(?:notice|notified|informed|told|letter) (?:from|by) .{0,60}that it\b"
)
_ASIDE = r" ?\([^()]{0,250}\)"
_AUXILIARIES = (
    r"(?:,? (?:\w{3,14}ly|has|have|had|is|are|was|were|been|also|each|both|now|then|again|therefore|thus|since|just"
    r"|already|still|further|will|to|(?:continue|decide|agree|vote|elect|expect|plan|intend|force|require|need)\w{0,2}"
    r"|began|begun|(?:on|in|last|this) \w{3,9}(?: [\d, ]{4,9})?))"
)
# What may stand between a subject and its verb: its companions, an apposition, an earlier verb, or "said that it".
_LINK = (
    r"(?:,? (?:inc|corp|co|ltd|llc|l\.?p|plc|parties))?\.?"
    r"(?:.{0,250}\b(?:that|announced|said|says|warned|disclosed|determined|concluded|believes?|recognizes|expects"
    r"|because|\w{3,6}day) it)?"
    r"(?:,? (?:and|along with|together with|as well as) (?!.{0,200}, and \w{1,20}$).{0,200}|"
    r", .{0,150},|, the .{0,80} and (?:the|certain|its) .{0,60}"
    r"|.{0,250}\b(?:and|but)(?:,[^,]{1,30},)?)?"
    rf"{_AUXILIARIES}{{0,5}},? ?"
)
_FULL_NAME = rf"\b({NAME})(?: {NAME}){{0,4}}"
_LEGAL_FORM = r",? (?:Inc|Corp|Corporation|Ltd|Limited|LLC|L\.?P|plc|PLC|Group|Holdings|Co)\b\.?"
_NAME_AS_SUBJECT = (
    rf"{_FULL_NAME}({_LEGAL_FORM})?(?:, [^,]{{1,120}},)?(?: (?:has|have|had|was|been|also"
    rf"|(?:said|believes) (?:that )?it)){{0,3}} $"
)
_NAME_AS_OWNER = rf"{_FULL_NAME}({_LEGAL_FORM})?'s (?:[a-z-]{{1,14}} ){{0,4}}$"
_SELF_NOUNS = r"\b(?:company|registrant|corporation|partnership|group|entity|trust|fund|bank|venture)\b"
_SAID = r" (?:disclosed|announced|reported|stated|said|says|warned|told us|informed us|notified us)\b"
_NAMED_SPEAKER = rf"(?:(?:On|In) [^,]{{1,20}}(?:, \d{{4}})?, )?{_FULL_NAME}(?:{_LEGAL_FORM}|'s)?(?: \w{{2,4}})?$"
_US = r"\b(?:us|we|our|the company)\b"
_REACH = 600
_OPENING = 60


def is_about_company(party: Party, sentence: Sentence, start: int, report: Report) -> bool:
    """Whether the statement that begins at `start` is about the company, as clearly as `party` asks."""
    if party is Party.NAMED:
        return is_subject(sentence, start, report)
    if party is Party.TOWARDS:
        return not _is_towards_other(sentence, report)
    if party is Party.DOUBTED:
        return _owns_doubt(sentence, start, report)
    return not has_other_subject(sentence, start, report)


def is_subject(sentence: Sentence, start: int, report: Report) -> bool:
    """Whether the company is the grammatical subject of the verb at `start`."""
    written = sentence.written[max(0, start - _REACH) : start]
    if written.endswith(("We ", ", we ", "The Company ", ", the Company ")):
        return True
    if holds(r"\"(?:we|Company),?\"[^()]{0,60}\),? $", written[-90:]):
        return True
    before = without(_ASIDE, written)
    return any(_leads_to_verb(before[end:].lower()) for end in _own_mentions(before, report))


def is_about_subsidiary(sentence: Sentence, start: int, report: Report) -> bool:
    """Whether the subject is one that the company's own report names often, and does not call an outsider."""
    before = without(_ASIDE, sentence.written[max(0, start - _REACH) : start])
    if holds(_OTHERS, without(_OTHERS_AS_CAUSE, before.lower())):
        return False
    if holds(r"\b(?:our|its|'s) (?:[\w-]{1,14} ){0,3}subsidiar", before):
        return True
    name = search(_NAME_AS_SUBJECT, before[-170:])
    return name is not None and report.may_be_part_of_company(name[1])


def is_in_others_account(sentence: Sentence, start: int, report: Report) -> bool:
    """Whether the words at `start` are what another firm said of itself, as in "our tenant has disclosed that its"."""
    said = compiled(_SAID).search(sentence.folded, 0, start)
    if said is None or holds(_US, sentence.folded[said.end() :]):
        return False
    speaker = without(_ASIDE, sentence.written[: said.start()])[-_REACH:]
    if name := compiled(_NAMED_SPEAKER).match(speaker):
        return not _is_no_name(name[1]) and not report.is_common_word(name[1]) and not report.is_company_name(name[1])
    if report.is_in_third_person and starts(_OWN_IN_NEWS, speaker):
        return False
    return holds(rf"{_OTHERS}(?: \w{{2,4}})?$", speaker.lower()[-40:])


def has_other_subject(sentence: Sentence, start: int, report: Report) -> bool:
    """Whether another party is named after the company's last mention before `start`."""
    written = sentence.written[max(0, start - _REACH) : start]
    if written.endswith(("We ", " we ", "The Company ", ", the Company ")):
        return False
    # With a capital, the borrowers are the company and the subsidiaries that signed its loan.
    before = without(_ASIDE, written).replace("the Borrowers", "the Company")
    if _ends_in_other_name(before, report):
        return True
    if not holds(_OTHERS, before.lower()):
        return False
    since_own = before[max(_own_mentions(before, report), default=0) :].lower()
    return holds(_OTHERS, without(_OTHERS_AS_CAUSE, since_own))


def _is_towards_other(sentence: Sentence, report: Report) -> bool:
    """Whether the auditor, supplier or customer in a sentence is some other party's, as in "our tenant's auditor"."""
    for owner in compiled(r"\b([A-Za-z&-]{2,31})(?:'s|(?<=s)') ").finditer(sentence.written):
        if holds(_OTHERS, owner[1].lower()):
            return owner.start() < _OPENING or not holds(r"\b(?:us|we|the company)\b", sentence.folded)
        if owner.start() < _OPENING and owner[1][0].isupper() and owner[1] not in NOT_NAMES:
            return not report.is_company_name(owner[1]) and not holds(_US, sentence.folded)
    return False


def _ends_in_other_name(before: str, report: Report) -> bool:
    """Whether the words before a verb are another firm's name, or something of that firm's."""
    last_words = before[-170:]
    name = search(_NAME_AS_OWNER, last_words) if "'s " in last_words else None
    is_marked = name is not None
    name = name or search(_NAME_AS_SUBJECT, last_words)
    if name is None or holds(_GOVERNED, last_words[: name.start()].removesuffix("the ")[-12:]):
        return False
    words = [word for word in compiled(NAME).findall(name[0].partition(",")[0]) if not _is_no_name(word)]
    if not words or last_words[: name.start()].lower().endswith(("our ", "the ", "'s ", "its ")) or name[1] == "Our":
        return False
    is_ordinary = words[0].endswith(("s", "ly", "ed", "ing")) or report.is_common_word(words[0])
    is_firm = is_marked or holds(_LEGAL_FORM, name[0]) or not is_ordinary
    return is_firm and not report.is_company_name(words[0])


def _owns_doubt(sentence: Sentence, start: int, report: Report) -> bool:
    """Whether the "ability to continue" in a sentence is the company's own."""
    if holds(r"\bour (?:\w{1,12} )?(?:ability|continu)|\bwe (?:will|can) ", sentence.folded[start:]):
        return True
    owner = search(
        r"((?:\S{1,40} )?\S{1,40})(?:'s?| s) (?i:ability to continue)|(?i:ability of) (\S{1,40} \S{1,40})",
        sentence.written,
    )
    if owner is None:
        return not has_other_subject(sentence, start, report) and not _reports_on_named_firm(sentence, start, report)
    phrase = owner[1] or owner[2]
    if holds(rf"{_OTHERS}|\b(?:joint|local|operating|portfolio|such|subsidiary)\b|^that ", phrase.lower()):
        return False
    return holds(_SELF_NOUNS, phrase.lower()) or any(map(report.is_company_name, compiled(NAME).findall(phrase)))


def _reports_on_named_firm(sentence: Sentence, start: int, report: Report) -> bool:
    """Whether "its ability" looks back to another firm, as in "Acme disclosed doubt about its ability"."""
    if not holds(r"\b(?:its|their) ability", sentence.folded[start:]):
        return False
    before = sentence.written[max(0, start - _REACH) : start]
    names = [name for name in compiled(_FULL_NAME).finditer(before) if name[1] not in NOT_NAMES]
    if not names or report.is_company_name(names[-1][1]):
        return False
    is_speech = holds(
        r"\b(?:disclosed|noted|announced|reported|stated|expressed|warned|concluded|indicated|said)\b",
        sentence.folded[start - len(before) + names[-1].end() : start + 12],
    )
    return is_speech and not holds(r"(?:our|company's) (?:\w{1,12} ){0,4}(?:audit|account)", sentence.folded)


def _own_mentions(before: str, report: Report) -> list[int]:
    """Where each of the company's last few mentions ends, other than those after a preposition."""
    mentions = [word for word in compiled(_OWN).finditer(before) if _means_company(word[1] or "", report)]
    if not mentions:
        names = [name for name in compiled(_FULL_NAME).finditer(before) if not NOT_NAMES.issuperset(name[0].split())]
        mentions = [name for name in names if report.is_company_name(_first_word(name[0]))]
    if not mentions and (pronoun := search(_OWN_IN_NEWS, before)) and not holds(NAME, before[1 : pronoun.start()]):
        mentions = [pronoun] if report.is_in_third_person else []
    return [
        mention.end()
        for mention in mentions[-3:]
        if not holds(_GOVERNED, before[max(0, mention.start() - 12) : mention.start()].lower().removesuffix("the "))
    ]


def _is_no_name(word: str) -> bool:
    return word in NOT_NAMES or word.title() in NOT_NAMES


def _first_word(name: str) -> str:
    return next(word for word in name.split() if word not in NOT_NAMES)


def _means_company(noun: str, report: Report) -> bool:
    if noun == "company":
        return report.writes_company_in_lower_case
    if noun.lower() in ("corporation", "partnership", "group", "trust", "venture"):
        return report.calls_itself(noun)
    if noun.lower().startswith("debtor"):
        defined = without(_ASIDE, report.debtors_defined_as).rpartition("(")[0]
        if not defined:
            return noun == "Debtors" and not report.debtors_defined_as
        defined = without("(?i)debtor", defined)
        return any(_leads_to_verb(defined[end:].lower()) for end in _own_mentions(defined, report))
    return True


def _leads_to_verb(between: str) -> bool:
    if between == " ":
        return True
    if not compiled(_LINK).fullmatch(between):
        return False
    subjects = without(_OTHERS_AS_CAUSE, between.removesuffix("since "))
    return not holds(_NEW_SUBJECT, subjects) and not holds(_OTHERS, subjects)
