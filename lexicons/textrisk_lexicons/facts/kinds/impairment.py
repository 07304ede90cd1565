"""The company recorded an impairment of goodwill or of long-lived assets."""

from textrisk_lexicons.facts.wording import ADVERB, IMPLIED, NOUN, Kind, Statement, gap, words

_CHARGE = r"(?:impairments?|write-? ?(?:downs?|offs?))"
_LONG_LIVED = (
    r"(?:goodwill|intangible|long-lived|property|properties|plants?|equipment|trade ?(?:name|mark)|brands?|fixed assets"
    r"|stores?|mines?|vessels?|rigs?|facilit(?:y|ies)|factory|software|right-of-use|real estate|aircraft|asset groups?"
    r"|assets which)"
)
_BOOKED = (
    r"(?:recorded|recogni[sz]ed|incurred|took|taken|booked|reported|included?|includes|including|result(?:ed|ing) in"
    r"|reflect(?:s|ed|ing)|had)"
)

KIND = Kind(
    "Impairment",
    210,
    (
        Statement(
            "impairme + recorded recogniz recognis incurred took. taken booked reported includ result reflect had due"
            " record. expect",
            rf"\b(?:{_BOOKED}|due (?:\w{{3,12}}ly )?to|(?:expects? to|will) (?:record|recogni[sz]e|take)(?= an? ))"
            rf" (?:(?!no |not |any |annual |an annual |risk |absence )"
            rf"[^ ;]{{1,20}} ){{0,9}}?impairments?\b"
            r"(?! (?:test|analys|assess|review|indicator|evaluation|model))",
            IMPLIED,
            needs=r"\$|€|£|\b20\d\d\b|\b19\d\d\b|quarter|\b(?:recorded|recogni[sz]ed|took|booked|incurred) ",
            unless=r"\b(?:is|are|be) (?:then |only )?(?:recorded|recogni[sz]ed|measured)",
        ),
        Statement(
            "impairme + was were totaled totalled amounted",
            rf"\bimpairments?\b(?! (?:test|analys|assess|review|indicator|evaluation)){gap(110)}\b(?P<verb>(?:was|were"
            rf"|ha(?:s|ve) been) {ADVERB}"
            r"(?:recorded|recogni[sz]ed|taken|booked|incurred|(?:approximately )?\$)|totall?ed|amounted to)",
            IMPLIED,
            unless=r"\bno (?:[\w-]{1,14} ){0,5}impairment",
        ),
        Statement(
            "impairme + resulted + charge",
            rf"\bimpairment (?:test|analysis|review|assessment)s? {words(6)}(?P<verb>resulted in) an? {words(3)}charge",
            IMPLIED,
        ),
        Statement(
            "impair. impaired wrote written writedow write + goodwill intangib lived. propert plant equipmen trade"
            " brand asset store mine vessel rig rigs. facilit factory",
            rf"\b(?:wrote[- ](?:down|off)|(?<=to )(?:impair|write[- ]down)(?<!required to write down)"
            rf"|(?<!be )(?<!is )(?<!are )written (?:down|off)|{_BOOKED} {words(6)}write-? ?(?:down|off)s?"
            rf"|(?:(?<=we )|(?<=company )|(?<=ly ))impaired)\b{gap(70)}{_LONG_LIVED}"
            rf"|{_LONG_LIVED}{gap(80)}\b(?P<verb>was|were|ha(?:s|ve|d) been) {ADVERB}(?:impaired|written (?:down|off))",
            IMPLIED,
            phrases="wrote|written down|written off|down|-off|offs|writeoff|write off|impaired|to impair",
        ),
        Statement(
            "impairme writedow write.",
            rf"\bimpairments?\b(?! (?:test|analys|assess|review|indicator|evaluation|model))"
            rf"|\b(?:asset write-? ?(?:downs?|offs?)|write-? ?(?:downs?|offs?) of {words(3)}(?:{_LONG_LIVED}|assets))",
            IMPLIED,
            needs=r"[$€£]|charge|\bloss|due to|attribut",
            unless=r"\b(?:tests?|tested|testing|assess\w{0,4}|review\w{0,2}|evaluat\w{1,3})\b[^.]{0,80}for "
            r"(?:\w{1,12} )?impairment|\bno (?:[\w-]{1,14} ){0,5}impairment"
            r"|\b(?:asu|fasb|sfas|guidance)\b",
            form=NOUN,
        ),
    ),
    unless=rf"^(?!.{{0,1800}}{_LONG_LIVED}).{{0,1800}}(?:securities|investments?\b|\bloans?\b|receivable|inventor"
    rf"|temporary|\botti\b|credit)"
    r"|\bexcludes\b|\bexcluding\b(?![^;]{0,30}\$)|non-gaap|adjusted ebitda|\bdefined? as",
    hints=("impaired",),
    covers_subsidiaries=True,
    amount_near=rf"{_CHARGE}|impaired|wrote|written",
)
