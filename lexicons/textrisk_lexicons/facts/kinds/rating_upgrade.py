"""An agency raised the company's rating or outlook."""

from textrisk_lexicons.facts.wording import (
    ADVERB,
    AGENCY,
    AS_LENDER,
    IMPLIED,
    NAMED,
    NOUN,
    OUR,
    THE,
    Kind,
    Statement,
    gap,
    words,
)

KIND = Kind(
    "Rating upgrade",
    310,
    (
        Statement(
            "upgrad + moody poor fitch dbrs rating agenc grade",
            rf"\bupgraded\b|\b(?:recent|result of the|following the|due to the|received(?: an?)?"
            rf"|announced an?) {words(3)}upgrades?\b",
            IMPLIED,
            needs=rf"{AGENCY}|(?:{OUR}|credit|debt|strength) {words(5)}ratings?|investment[- ]grade",
        ),
        Statement(
            "raised increased improved lifted + rating outlook",
            rf"\b(?:raised|increased|improved|lifted) (?:the|our|its|their|\S{{2,20}}'s) {words(6)}(?:ratings?"
            rf"|outlook)\b|\b(?:ratings?|outlook)\b{gap(60)}"
            rf"\b(?P<verb>was|were|been) {ADVERB}(?:raised|increased|improved|lifted)",
            IMPLIED,
            needs=rf"{AGENCY}|{OUR} {words(2)}(?:credit|debt|unsecured) rating",
            unless="downgrade|increased cost",
        ),
        Statement(
            "positive stable upgrade + outlook watch creditwa review",
            rf"\b(?:revised|changed|moved|placed|put)\b{gap(160)}(?:\bto \"?positive|positive (?:outlook|watch"
            rf"|implications)|watch positive|for (?:an? )?(?:possible )?upgrade"
            r"|to \"?stable\"? from \"?negative|from \"?negative\"? to \"?stable)",
            IMPLIED,
            needs=rf"{AGENCY}|rating",
            unless="downgraded",
        ),
        Statement(
            "regained achieved + investme + grade", rf"\b(?:regained|achieved) {words(1)}investment[- ]grade", NAMED
        ),
        Statement(
            "upgrade. upgrades improved + rating moody poor fitch",
            rf"(?:{THE}{words(3)}|rating )upgrades?\b|\bimproved credit ratings?|\bcredit ratings? ha(?:s|ve) improved",
            IMPLIED,
            needs=rf"{AGENCY}|(?:credit|debt) rating",
            unless="downgrade",
            form=NOUN,
        ),
    ),
    unless=rf"{AS_LENDER}|sovereign|risk rating|counterpart|\bloans\b",
    marks=r"moody|s&p|standard|fitch",
    favourable=True,
    hints=("rating + positive improve raised",),
)
