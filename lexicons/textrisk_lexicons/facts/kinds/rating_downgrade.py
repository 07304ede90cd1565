"""An agency lowered the company's rating or outlook, or put it on negative watch."""

from textrisk_lexicons.facts.wording import (
    ADVERB,
    AGENCY,
    AGENCY_CUE,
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
    "Rating downgrade",
    140,
    (
        Statement(
            "downgrad",
            r"\bdowngraded\b|\b(?:recent|result of the|following the|due to the|after the|announced an?|issued an?) "
            rf"{words(4)}downgrades?\b(?! of (?!our|its|the))",
            IMPLIED,
            needs=rf"{AGENCY}|(?:{OUR}|'s) {words(5)}ratings?|\bjunk\b|investment[- ]grade|(?:we|company|debt|notes"
            rf"|bonds) (?:was|were|been) downgraded",
        ),
        Statement(
            "lowered reduced cut + rating outlook",
            rf"\b(?:lowered|reduced|cut) {words(9)}\b(?:ratings?|outlook)\b|\b(?:ratings?|outlook)\b{gap(60)}"
            rf"\b(?P<verb>was|were|been) {ADVERB}(?:lowered|reduced|cut)",
            IMPLIED,
            needs=rf"{AGENCY}|(?:credit|debt) ratings?|^ratings|investment[- ]grade",
            unless=r"reduced (?:\S{1,12} ){0,3}(?:rate|margin|cost)",
        ),
        Statement(
            "negative downgrad positive + outlook watch creditwa review",
            rf"\b(?:revised|changed|moved|placed|placing|put|assigned|lowered|shifted|remains?|keeps?"
            rf"|ha(?:s|ve)(?= (?:us|the company) on))\b{gap(160)}(?:\bto \W?negative|stable\W? from \W?positive"
            rf"|from \W?positive\W? to \W?(?:stable|developing)|negative (?:outlook|watch|credit ?watch|implications)"
            r"|watch \"?negative|review for (?:a )?(?:possible |potential |further )?downgrade)",
            IMPLIED,
            needs=rf"{AGENCY}|rating",
            unless=r"from \"?(?:credit ?watch|negative|review)|\bremoved|upgraded",
        ),
        Statement("lost. + investme + grade", rf"\blost {OUR} investment[- ]grade", NAMED),
        Statement(
            "downgrad reductio + rating moody poor fitch",
            rf"(?:{THE}|'s |resulted in ){words(3)}(?:downgrad(?:es?|ing)\b(?! of (?!our|its|the))"
            rf"|reductions? in {OUR} {words(1)}ratings)",
            IMPLIED,
            form=NOUN,
        ),
    ),
    unless=rf"{AS_LENDER}|sovereign|\b(?:is|are) (?:either |subsequently )?(?:downgraded|reduced)|u\.s\. government"
    rf"|united states|securities (?:we|in our|held)|risk rating|counterpart|downgraded (?:\S{{1,12}} ){{0,3}}"
    rf"(?:customer|tenant|supplier|insurer|competitor)|\bloans\b",
    hints=(f"{AGENCY_CUE} + rating + negative lower",),
    marks=r"moody|s&p|standard|fitch",
)
