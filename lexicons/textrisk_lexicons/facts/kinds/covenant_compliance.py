"""The company complies with its debt covenants."""

from textrisk_lexicons.facts.wording import EXPECTS, IMPLIED, IS, NAMED, Kind, Statement, gap, words

KIND = Kind(
    "Covenants met",
    330,
    (
        Statement(
            "complian complied comply. complies met meets satisfied satisfy. within + covenant ratio. ratios",
            rf"(?:{IS}(?:in (?:full |material |complete )?compliance|compliant|(?:well |comfortably )?within)"
            rf"|\b(?:complied|compl(?:y|ies)(?<!to comply)(?<!must comply)(?<!that we comply)|met|satisfied"
            rf"|(?<=currently )(?:satisfy|meet)"
            rf"|(?:was|were) able to comply)\b)"
            rf"(?={gap(300)}(?:covenant|(?:these|such|financial|required) ratios|(?:leverage|coverage) ratio))"
            rf"|\bcovenants?\b{gap(200)}\b(?P<verb>(?:was|were|is|are) in compliance)",
            NAMED,
        ),
        Statement(
            "covenant + violatio breach default aware",
            rf"\b(?:is|are|was|were) not in (?:violation|breach|default)\b{gap(90)}covenant"
            rf"|\b(?:is|are) not aware of any {words(3)}non-?compliance{gap(40)}covenant"
            rf"|\bha(?:s|ve|d) no {words(1)}covenant violations",
            NAMED,
        ),
        Statement(
            "covenant + complian comply. meet. + expect believe anticipa still",
            rf"{EXPECTS} {words(6)}(?:to|will) (?:be able to |continue to ){{0,2}}(?:(?:be|remain|stay) in compliance"
            rf"|comply|meet){gap(80)}covenant",
            NAMED,
            unless=r"\bnot\b|unable|unlikely",
        ),
        Statement(
            "covenant + still + complian",
            rf"\bcould\b{gap(200)}\bstill (?:be|been|remain) in compliance",
            NAMED,
        ),
        Statement(
            "covenant + which. + complian satisfied met",
            r"\bwhich (?:we|the company) (?P<verb>(?:was|were|is|are) (?:\w{3,12}ly )?(?:in compliance|compliant)"
            r"|satisfied|met)\b|\bwhich (?:was|were) (?:satisfied|met)\b",
            IMPLIED,
        ),
        Statement(
            "covenant + met satisfied complied",
            rf"\ball {words(3)}covenants {words(4)}(?P<verb>(?:were|have been) (?:met|satisfied|complied with))",
            IMPLIED,
        ),
        Statement(
            "complian + terms provisio requirem + credit loan indentur debt",
            rf"{IS}in compliance with {words(3)}(?:terms|provisions|requirements) {words(5)}(?:(?:credit|loan"
            rf"|debt) (?:agreement|facilit)|indenture)",
            NAMED,
        ),
    ),
    unless=r"\bexcept\b|exception of|other than|not in compliance|unable|not able"
    r"|(?<!unlikely we will )fail(?!.{0,90}listing)|(?<!not )in (?:violation|breach)|\bwaive",
    hints=("complian + covenant",),
    covers_subsidiaries=True,
    is_one_matter=True,
    favourable=True,
)
