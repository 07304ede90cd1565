"""The company restated its accounts to correct an error, or says that they should not be relied on."""

from textrisk_lexicons.facts.wording import DEFINITE, IMPLIED, THE, VAGUE, Kind, Statement, gap, words

_ACCOUNTS = r"(?:financial (?:statements|results|information)|results|balance sheets?|earnings|accounts\b)"
_ERROR = r"\berrors?\b|\bcorrect|misstate|irregularit|overstat|understat"

KIND = Kind(
    "Restatement",
    100,
    (
        Statement(
            "restat + previous financia results sheet earnings accounts report",
            r"(?:\b(?:restated|restating|to restate|will restate)|(?:^|\b(?:the|our"
            rf"|this) )restatements? of) {words(4)}"
            r"previously[- ](?:issued|reported|filed)"
            r"|\b(?:(?:(?<=we )|(?<=company )|(?<=has )|(?<=have ))restated|(?:is|are|was|were) restating"
            r"|(?:will|must) restate"
            rf"|(?:decided|caused (?:us|it)|determined|determination|necessary|need(?:s|ed)?|required|had|have"
            rf"|has) to (?:correct and )?restate) (?:our|its|the|these|certain|last|\w{{3,5}} years)\b"
            rf"{gap(90)}(?:{_ACCOUNTS}|(?:annual|quarterly) report)",
            IMPLIED,
            phrases="restated our|restated its|restated the|restated cert|restated last|restated prev|restating"
            "|restate |restatement|years",
        ),
        Statement(
            "restat + error correct misstate irregula overstat understa",
            r"\b(?:been|was|were|are|is|should be) (?:previously )?restated\b|\brestatement (?:corrects|is|was)\b",
            IMPLIED,
        ),
        Statement(
            "relied rely. + longer not",
            r"\b(?:(?:should |can |could )?no longer (?:be relied|rely)|should not rely(?= (?:up)?on \S{3,13} "
            r"(?:\S{3,9} )?previously)) (?:up)?on",
            IMPLIED,
            needs=_ACCOUNTS,
        ),
        Statement(
            "restatem + resulted required led",
            rf"\b(?:resulted in|led to|required) (?:an?|the) restatement of {words(4)}{_ACCOUNTS}",
            IMPLIED,
        ),
        Statement(
            "restated + previous",
            rf"\bpreviously[- ]issued {words(2)}financial statements{gap(90)}\b(?P<verb>(?:must|should|will"
            rf"|need to) be restated)",
            IMPLIED,
        ),
        Statement(
            "restate + had must. need. conclude determin + earnings results statemen",
            rf"\b(?:had to|must|needs? to) restate (?:earnings|results)"
            rf"|\b(?:concluded|determined) that {words(7)}financial statements {words(9)}"
            r"(?:should|must|need to) be restated",
            IMPLIED,
            phrases="restate earnings|restate results|be restated",
        ),
        Statement(
            "error. errors misstate + previous + statemen results",
            rf"\bpreviously[- ](?:issued|reported|filed) {words(2)}{_ACCOUNTS}{gap(120)}\b(?P<verb>contained|included) "
            rf"{words(2)}(?:errors?|misstatements?)"
            rf"|\b(?:found|identified|discovered|corrected|correcting) {words(2)}(?:errors?|misstatements?) in "
            rf"{words(3)}previously[- ](?:issued|reported|filed)",
            IMPLIED,
            unless=r"immaterial|not material|did not",
        ),
        Statement(
            "restated + revenue income quarter statemen + revenue income previous adjustme",
            r"\b(?:(?<=we )|(?<=company )|(?<=have )|(?<=has ))restated (?:our |its )?(?:revenues?|net income) for"
            rf"|\b(?:quarters?|statements) {words(3)}(?P<verb>was|were|ha(?:s|ve) been) restated "
            r"(?:from (?:the|those) previously|to reflect (?:an )?adjustments? to)",
            IMPLIED,
            phrases="restated rev|restated net|restated our|restated its|restated from|restated to",
        ),
        Statement(
            "revised corrected + error misstate + previous prior",
            rf"\b(?:(?:have|has) (?:been )?(?:revised|corrected)|(?:was|were|we|company) revised)\b{gap(120)}\b"
            rf"(?:errors?|misstatements?)\b",
            IMPLIED,
            needs=_ACCOUNTS,
            form=VAGUE,
        ),
        Statement(
            "restatem restate.",
            rf"(?:{THE}|\bsuch |\band (?=financial ))(?:(?:resulting|previously announced|financial|\d{{4}}"
            rf"|recent) )?restatements?\b(?! (?:date|agreement|effective))"
            r"|\bthe decision to restate\b",
            IMPLIED,
            unless=r"amendment and restatement|credit (?:agreement|facility)|\bplan\b",
            form=DEFINITE,
        ),
        Statement(
            "restated + statemen + been were",
            rf"\bfinancial statements {gap(90)}(?P<verb>have been|were) restated\.",
            IMPLIED,
            form=VAGUE,
        ),
    ),
    # Figures recast for a new standard, a split or a disposal correct no error.
    unless=rf"^(?!.{{0,1800}}(?:{_ERROR})).{{0,1800}}(?:pooling|discontinued|\bsplit|stock dividend|segment|adopt"
    r"|\b(?:sfas|asu|asc|fasb)\b|conform|reclassif|retrospective|retroactive|merger|standard|statement no"
    r"|change in (?:the )?(?:accounting|method)|amended and restated)"
    r"|check mark|recovery analysis|clawback|recoup|\b(?:re)?defines\b|\bno\. 154|\brequires\b|completion of|\balleg",
    months_to_history=24,
    is_dated_by_context=False,
    needs_clause=True,
    is_one_matter=True,
)
