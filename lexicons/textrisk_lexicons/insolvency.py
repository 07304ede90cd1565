"""Tell whether the company itself is in bankruptcy or receivership.

The fact `restructuring` is wider. It also covers talks with creditors, a petition that is only planned, and the
petition of an important subsidiary. None of those is the company's default.
"""

import re

from textrisk_lexicons.facts.reader import Reading

_PROCEEDING = re.compile(
    r"\b(?:filed|commenced|initiated)\b.{0,200}?\b(?:chapter (?:11|7|xi|eleven)\b|title 11\b|bankruptcy|insolvency|ccaa"
    r"|creditors'? arrangement act|creditor protection|judicial (?:reorganization|recovery))"
    r"|\b(?:sought|obtained|(?:was|were) granted) (?:\w{1,12} )?(?:protection|relief) (?:from|under)"
    r"|\b(?:entered|declared|went into) (?:\w{1,12} )?(?:bankruptcy|chapter 11|receivership|administration|liquidation)"
    r"|\b(?:placed|put) (?:in|into|under) (?:\w{1,12} )?(?:receivership|administration|liquidation)"
    r"|\b(?:executed|made|entered into|effected) an? (?:general )?assignment for the benefit"
    r"|\b(?:operat|manag)(?:e|es|ed|ing)\b.{0,120}?(?:debtors?[- ]in[- ]possession|under .{0,30}chapter 11)"
    r"|\b(?:is|are|remains?) (?:\w{1,12} )?in (?:chapter 11|receivership|bankruptcy(?! court))"
    r"|\bfiled (?:a )?voluntary petitions?(?: for (?:relief|reorganization)\b|\.)"
)
_RECEIVER = re.compile(
    r"\b(?:receivers?|administrators|liquidators?)\b.{0,60}?\b(?:over|for|of) (?:(?:substantially )?all (?:of )?)?"
    r"(?:the company(?:'s (?:assets|business))?(?!')|us|our (?:assets|business))\b"
)
_OWN_PETITION = re.compile(r"\bvoluntary petitions? .{0,120}?\b(?:was|were) filed by (?:us|the company)\b(?!')")
_NOT_YET = re.compile(r"\b(?:will|would|may|might|could|if|not|expects?|intends?|plans? to|anticipates?|agreed to)\b")
# A report for the year of a petition often tells of the way out, too. A wrong default is worse than a missed one,
# which is still a restructuring.
_CONCLUDED = re.compile(
    r"\b(?:confirmed|(?:received|entered|obtained)\b.{0,60}\bconfirm|consummated|emerged|dismissed|became effective)"
)
_MONTH_OF_MAY = re.compile(r"\bmay \d")
_ASIDE = re.compile(r"\s?\([^()]{0,200}\)")
# A name that opens the sentence, or follows its date, and that the sentence itself shortens to "the Company".
_DEFINED_NAME = re.compile(r"(^|\d, )(?:(?! of |subsidiar|\d, )[^()]){1,80} \((?:the )?[\"“]company[\"”]\)")
_EXCLUDED = re.compile(r"\b(?:but not|other than|excluding|except) (?:the company|us)\b(?!')")
_LEGAL_FORM = r"(?:,? (?:inc(?:orporated)?|corp(?:oration)?|co(?:mpany)?|ltd|limited|plc|llc|lp|holdings?)\b\.?){0,3}"
# The company is the subject, alone or with others, and is not the object of "a subsidiary of".
_OPENS_A_CLAUSE = r"(?:^|[,;:] |\d |\b(?:that|when|and|as|because|since|date|including|in [a-z]{3,9}) )"
_ENDS_A_SUBJECT = (
    r"(?: (?:announced|said|disclosed|reported)(?: today)? (?:that )?it)?"
    r"(?:,? (?:and|along with|together with|as well as|including)\b.{0,250}|, (?:its|our|certain)\b.{0,250}"
    r"|, (?!an? |the |which ).{0,200} and .{0,200}"
    r"|(?: (?:has|have|had|is|are|was|were|been|each|also|then|subsequently|voluntarily|currently|now"
    r"|continues?|to)){0,4})"
    r",? $"
)
_MAX_SENTENCE_LENGTH = 1_500


def own_insolvency(reading: Reading, company: str | None = None) -> str | None:
    """The first sentence which says that the company itself has entered a proceeding that the text does not end.

    >>> from textrisk_lexicons import read_facts
    >>> own_insolvency(read_facts("On May 3, 2024, we filed a voluntary petition under Chapter 11."))
    'On May 3, 2024, we filed a voluntary petition under Chapter 11.'
    >>> own_insolvency(read_facts("We expect to file a voluntary petition under Chapter 11."))
    """
    sentences = [sentence for kind, sentence in reading.statements if kind == "restructuring"]
    if not sentences or any(_CONCLUDED.search(sentence.lower()) for sentence in sentences):
        return None
    subject = re.compile(rf"{_OPENS_A_CLAUSE}(?:{'|'.join(_names(company))}){_ENDS_A_SUBJECT}")
    return next((sentence for sentence in sentences if _is_own_proceeding(sentence, subject)), None)


def _names(company: str | None) -> list[str]:
    """The company's whole name, or its first words, with any legal form."""
    names = ["we", "the company", "the registrant", "the corporation", "the partnership"]
    words = re.findall(r"[\w&'-]+", (company or "").lower().removeprefix("the "))[:5]
    for count in range(1, len(words) + 1):
        names.append(r"(?:the )?" + r"[.,]? ".join(map(re.escape, words[:count])) + r"\.?" + _LEGAL_FORM)
    return names


def _is_own_proceeding(sentence: str, subject: re.Pattern[str]) -> bool:
    plain = _MONTH_OF_MAY.sub("1", sentence[:_MAX_SENTENCE_LENGTH].lower().replace("’", "'"))
    if _EXCLUDED.search(plain):
        return False
    plain = _ASIDE.sub("", _DEFINED_NAME.sub(r"\1the company", plain))
    if _OWN_PETITION.search(plain):
        return True
    for proceeding in _PROCEEDING.finditer(plain):
        before = plain[: proceeding.start()]
        if subject.search(before) and not _NOT_YET.search(before):
            return True
    receiver = _RECEIVER.search(plain)
    return bool(receiver and "appointed" in plain and not _NOT_YET.search(plain[: receiver.start()]))
