"""The company complies with its debt covenants."""

from textrisk_lexicons.facts.wording import IS, NAMED, Kind, Statement, gap

KIND = Kind(
    "Covenants met",
    330,
    (
        Statement(
            "complian complied comply. complies met meets satisfied within + covenant ratio. ratios",
            rf"(?:{IS}(?:in (?:full |material )?compliance|compliant|(?:well |comfortably )?within)|\b(?:complied|compl(?:y|ies)(?<!to comply)(?<!must comply)|met|satisfied)\b)"
            rf"(?={gap(140)}(?:covenant|(?:these|such|financial) ratios))"
            rf"|\bcovenants?\b{gap(200)}\b(?P<verb>(?:was|were|is|are) in compliance)",
            NAMED,
        ),
        Statement(
            "covenant + not + violatio breach default",
            rf"\b(?:is|are|was|were) not in (?:violation|breach|default)\b{gap(60)}covenant",
            NAMED,
        ),
    ),
    unless=r"\bexcept\b|exception of|other than|not in compliance|\bwaive",
    hints=("complian + covenant",),
    is_one_matter=True,
    favourable=True,
)
