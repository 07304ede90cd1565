"""The company's internal control has a material weakness."""

from textrisk_lexicons.facts.wording import ADVERB, DEFINITE, IMPLIED, THE, Kind, Statement, gap, words

_CONTROL = r"internal controls? over financial reporting"
_REMEDIATED = r"\b(?:been|was|were|have|has|we|company) (?:fully |successfully |since |now )?remediated"

KIND = Kind(
    "Material weakness in internal control",
    80,
    (
        Statement(
            "effectiv ineffect + internal weakness + not ineffect",
            rf"{_CONTROL}{gap(90)}\b(?P<verb>(?:was|were|is|are) {ADVERB}(?:not effective|ineffective))"
            rf"|\b(?:did|has|have) not maintain(?:ed)?,? {gap(30)}effective {_CONTROL}"
            rf"|\b(?:was|were|is|are) (?:not effective|ineffective){gap(120)}\b(?:due to|because of"
            rf"|result of){gap(40)}material weakness",
            IMPLIED,
            is_sweeping=True,
        ),
        Statement(
            "weakness + remediat + not unremedi",
            rf"\bmaterial weakness(?:es)? {gap(140)}(?P<verb>(?:ha(?:s|ve|d)|was|were|is|are) not (?:yet |fully "
            rf"|been ){{0,3}}remediated|remains? unremediated)"
            rf"|\bha(?:s|ve) not (?:yet |fully ){{0,2}}remediated {words(3)}material weakness",
            IMPLIED,
            is_sweeping=True,
        ),
        Statement(
            "weakness + material",
            r"\b(?:identified|did identify|noted|found|discovered|reported|disclosed|has|have|had|constituted?s?|"
            r"represent(?:s|ed)?|due to|because of|result of|light of|(?:there|these|which|this) (?:is|are|was|were)|"
            r"considere?d?s? to be|resulted in|amounts? to|uncovered|flagged) (?:(?:an?|the|two|three|four|five"
            r"|several|certain|following|additional|these|"
            r"existence|of|our|identified|as|new|multiple|second|third|other|one|this) ){0,4}\"?material weakness"
            rf"|\bmaterial weakness(?:es)? {gap(70)}(?P<verb>exist(?:s|ed)?\b|(?:was|were|has been"
            rf"|have been) identified)",
            IMPLIED,
        ),
        Statement(
            "weakness + material",
            rf"(?:{THE}|\bsuch )(?:(?:identified|existing|current|first|second|previously \w{{7,10}}|remaining|two"
            rf"|three|aforementioned) )?material weakness|\bas (?:an? )?material weakness",
            IMPLIED,
            form=DEFINITE,
        ),
    ),
    unless=r"material weakness\W{1,2}is an? |\brisk that a material|\bno material weakness|less severe"
    r"|all significant deficiencies|not permitted to conclude|precludes",
    endings=(
        Statement(
            "remediated + weakness",
            _REMEDIATED,
            IMPLIED,
            unless=r"\b(?:until|not|once|when|partial\w{0,2}|certain aspects|in part|will|some of)\b",
        ),
        Statement(
            "effectiv + internal + conclude determin believe maintain assessme",
            rf"{_CONTROL}{gap(60)}\b(?P<verb>(?:was|is|were|are) effective)|\bmaintained,? {gap(30)}effective "
            rf"{_CONTROL}",
            IMPLIED,
            unless=r"\bnot\b|\bunable\b",
            is_sweeping=True,
            is_routine=True,
        ),
    ),
    needs_clause=True,
    is_one_matter=True,
)
