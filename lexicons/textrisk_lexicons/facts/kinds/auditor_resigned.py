"""The company's auditor resigned, or was dismissed after a disagreement."""

from textrisk_lexicons.facts.wording import NAMED, OUR, TOWARDS, Kind, Statement, gap, words

_AUDITOR = r"\b(?:auditors?|accounting firm|accountants?|audit firm)\b"
_AUDITOR_CUE = "auditor accounta firm."
_RESIGNED = (
    r"(?:resigned|quit|stepped down|withdrew|withdrawn from the (?:engagement|audit)|(?:declined|declining|would not"
    r"|will not) (?:to )?stand for re-?\w{8,11}|(?:is|was) resigning|(?:would|will) resign)"
)

KIND = Kind(
    "Auditor resigned",
    180,
    (
        Statement(
            f"resign quit. stepped withdr stand. + {_AUDITOR_CUE}",
            rf"{_AUDITOR}{gap(100)}\b(?P<verb>{_RESIGNED})|\b(?:{_RESIGNED}|(?:its|their) (?:formal )?resignation) as "
            rf"{words(6)}{_AUDITOR}"
            rf"|\bresignation of {OUR} {words(4)}{_AUDITOR}|{_AUDITOR}{gap(30)}\b(?:upon|following"
            rf"|after) the resignation of",
            TOWARDS,
            unless=r"\b(?:officer|director|mr|ms)\b[^,]{0,30} resigned",
        ),
        Statement(
            f"dismiss fired replaced + disagree dispute + {_AUDITOR_CUE}",
            rf"\b(?:dismissed|fired|replaced)\b{gap(100)}{_AUDITOR}{gap(60)}\b(?:after|following|because of|over"
            rf"|due to) {words(2)}(?:disagree|dispute)",
            NAMED,
        ),
    ),
    months_to_history=24,
    is_one_matter=True,
)
