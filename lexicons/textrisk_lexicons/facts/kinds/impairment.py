"""The company recorded an impairment of goodwill or of long-lived assets."""

from textrisk_lexicons.facts.wording import ADVERB, IMPLIED, Kind, Statement, gap, words

_CHARGE = r"(?:impairments?|write-? ?(?:downs?|offs?))"
_LONG_LIVED = (
    r"(?:goodwill|intangible|long-lived|property|properties|plants?|equipment|trade ?(?:name|mark)|brands?|fixed assets"
    r"|stores?|mines?|vessels?|rigs?|facilit(?:y|ies)|factory|software|right-of-use|real estate|aircraft)"
)
_BOOKED = r"(?:recorded|recogni[sz]ed|incurred|took|taken|booked|reported|included?|includes|including|result(?:ed|ing) in|reflect(?:s|ed|ing)|had)"

KIND = Kind(
    "Impairment",
    210,
    (
        Statement(
            "impairme + recorded recogniz recognis incurred took. taken booked reported includ result reflect had due record. expect",
            rf"\b(?:{_BOOKED}|due (?:\w{{3,12}}ly )?to|(?:expects? to|will) (?:record|recogni[sz]e|take)(?= an? ))"
            rf" (?:(?!no |not |any |annual |an annual )[^ ;]{{1,20}} ){{0,9}}?impairments?\b"
            r"(?! (?:test|analys|assess|review|indicator|evaluation|model))",
            IMPLIED,
            needs=r"\$|€|£|\b20\d\d\b|\b19\d\d\b|quarter|\b(?:recorded|recogni[sz]ed|took|booked|incurred) ",
            unless=r"\b(?:is|are|be) (?:then |only )?(?:recorded|recogni[sz]ed|measured)",
        ),
        Statement(
            "impairme + was were totaled totalled amounted",
            rf"\bimpairments?\b(?! (?:test|analys|assess|review|indicator|evaluation)){gap(110)}\b(?P<verb>(?:was|were|ha(?:s|ve) been) {ADVERB}"
            r"(?:recorded|recogni[sz]ed|taken|booked|incurred|(?:approximately )?\$)|total+ed|amounted to)",
            IMPLIED,
            unless=r"\bno (?:[\w-]{1,14} ){0,5}impairment",
        ),
        Statement(
            "impaired wrote written writedow write + goodwill intangib lived. propert plant equipmen trade brand asset store mine vessel rig rigs. facilit factory",
            rf"\b(?:wrote (?:down|off)|(?<!be )(?<!is )(?<!are )written (?:down|off)|{_BOOKED} {words(6)}write-? ?(?:down|off)s?"
            rf"|(?:(?<=we )|(?<=company )|(?<=ly ))impaired)\b{gap(70)}{_LONG_LIVED}"
            rf"|{_LONG_LIVED}{gap(80)}\b(?P<verb>was|were|ha(?:s|ve|d) been) {ADVERB}(?:impaired|written (?:down|off))",
            IMPLIED,
        ),
    ),
    unless=rf"^(?!.{{0,1800}}{_LONG_LIVED}).{{0,1800}}(?:securities|investments?\b|\bloans?\b|receivable|inventor|temporary|\botti\b|credit)"
    r"|\bexclud(?:es|ing)\b|non-gaap|adjusted ebitda|\bdefined? as",
    hints=("impairme impaired",),
    amount_near=rf"{_CHARGE}|impaired|wrote|written",
)
