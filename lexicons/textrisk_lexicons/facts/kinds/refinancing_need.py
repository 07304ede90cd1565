"""Material debt falls due soon, or has been reclassified as current, and is not yet refinanced."""

from textrisk_lexicons.facts.wording import (
    ADVERB,
    AS_LENDER,
    DEBT,
    DEBT_CUE,
    IMPLIED,
    INSTRUMENTS,
    NAMED,
    NOUN,
    Kind,
    Statement,
    gap,
    words,
)

_SOON = r"(?:within|in|during|over) (?:the next |less than )?(?:one year|a year|(?:12|twelve|six|nine|three) months)"
_CURRENT = r"\b(?:as|to|in|into|within) (?:an? |the )?\"?(?:current|short-term)"
_NOT_A_NEED = (
    r"\binvest(?!ments discussed)|securities|deferred tax|receivable|lock-?box|derivative|restricted cash"
    r"|commercial paper"
    r"|inten(?:ds?|t|tion)\b[^.]{0,30}\b(?:to|and) (?:re)?pay|expectation to pay|\brepaid|repurchased|used to repay"
    r"|^\W{0,2}\w?\W{0,2}includes"
)

KIND = Kind(
    "Debt to refinance",
    110,
    (
        Statement(
            f"classifi reclassi presente reflecte + current short. + {DEBT_CUE}",
            rf"\b(?:reclassified|(?:(?<=was )|(?<=were )|(?<=been )|(?<=has )|(?<=have )|(?<=is )|(?<=are )|(?<=we )"
            rf"|(?<=obligations ))(?:classified|presented|reflected))\b{gap(140)}{_CURRENT}",
            IMPLIED,
            needs=rf"^(?=.{{0,900}}{DEBT}).{{0,900}}(?:reclassif|matur|\bdue\b|default|violat|covenant|\bput\b"
            rf"|accelerat|\ball\b|entire|accordingly|result)",
            unless=rf"{_NOT_A_NEED}|as (?:long-term(?! obligations classified)|non-?current)|convers|assets?\b"
            r"|^of (?:our|the|this)\b",
        ),
        Statement(
            f"refinanc + need. needs must. not yet unable intend plan. plans expect evaluat consider seeking working"
            f" discussi + matur due expir {DEBT_CUE}",
            rf"\b(?:(?:will )?needs? to|must|will have to|will be required to) {words(3)}refinance\b"
            rf"|\b(?:ha(?:s|ve) (?:not|yet to)|(?:has|have) been unable to) (?:yet )?(?:been )?(?:able to )?"
            rf"{words(2)}refinanc"
            rf"|\b(?:(?:intends?|plans?|expects?) to|(?:is|are) {ADVERB}(?:evaluating|considering|seeking|working"
            rf"|in discussions){gap(60)}) ?refinanc",
            IMPLIED,
            needs=r"matur|\bdue\b|expir",
            unless="long-term basis",
        ),
        Statement(
            f"refinanc + working seeking trying + {DEBT_CUE}",
            rf"\b(?:is|are) {ADVERB}(?:working|seeking|trying) to refinance {words(4)}{DEBT}",
            NAMED,
        ),
        Statement(
            "refinanc + alternat options reached",
            rf"\b(?:is|are) {ADVERB}(?:considering|evaluating|exploring|pursuing) {words(1)}(?:alternatives|options) "
            r"to refinance|\bto refinance [^,;]{1,60} (?P<verb>ha(?:s|ve) not (?:yet )?been reached)",
            IMPLIED,
        ),
        Statement(
            "mature. matures + current + portion.",
            rf"{DEBT} (?P<verb>matures?) {gap(60)}\band (?:is|are) {ADVERB}included in (?:the )?current portion",
            IMPLIED,
            unless=_NOT_A_NEED,
        ),
        Statement(
            f"matur due expire + not refinanc + {DEBT_CUE}",
            rf"\b(?:matures?|expires?|(?:is|are|falls?|comes?|becomes?) due)\b{gap(160)}\b"
            rf"(?:(?:(?:do|does|will) not {ADVERB}(?:expect to )?have|ha(?:s|ve) no"
            rf"|ha(?:s|ve) not (?:yet )?(?:secured|obtained|arranged))\b"
            rf"{gap(60)}\b(?:cash|funds|liquidity|(?:re)?financing|commitment|resources)"
            rf"|ha(?:s|ve) not (?:yet )?(?:been )?"
            rf"(?:renewed|extended|replaced))"
            rf"|\b(?:do|does) not {ADVERB}have {words(3)}(?:financing|funds|cash|liquidity) {words(2)}to repay"
            rf"{gap(60)}(?:matur|\bdue)",
            IMPLIED,
        ),
        Statement(
            f"mature. matures maturing due + months year. + {DEBT_CUE}",
            rf"{DEBT}{gap(60)}\b(?P<verb>matures?|maturing|(?:is|are|falls?|falling|comes?|coming|becomes?) due) "
            rf"{_SOON}"
            rf"|{_SOON},{gap(80)}{DEBT} (?:will|(?:is|are) scheduled to) mature",
            IMPLIED,
            needs=r"\$|significant|substantial|\ball\b|most",
            unless=r"\binvest|securities|receivable|deposit|sufficient|adequate|long-term basis|intent and"
            r"|letters of credit|of which",
        ),
        Statement(
            f"maturit + discussi negotiat talks face. faces signific substant + {DEBT_CUE}",
            rf"\b(?:is|are) {ADVERB}(?:in (?:discussions|negotiations|talks)|negotiating)\b{gap(80)}\bextend "
            rf"{words(2)}maturit"
            rf"|\b(?:faces?|ha(?:s|ve)) (?:significant|substantial|large) {words(2)}maturities(?! (?:until|after"
            rf"|before|beginning))",
            NAMED,
        ),
        Statement(
            f"unable able. + repay. retire refinanc + {DEBT_CUE}",
            rf"\b(?:will (?:be unable|not be able)|do(?:es)? not {ADVERB}(?:expect|anticipate) (?:to be"
            rf"|being) able) to {words(7)}(?:repay|retire|refinance)\b{gap(80)}{DEBT}",
            IMPLIED,
        ),
        Statement(
            f"reclassi + current + {DEBT_CUE}",
            rf"\breclassification (?:of {gap(80)}{DEBT}{gap(60)}{_CURRENT}|to current liabilities of {gap(40)}{DEBT})",
            IMPLIED,
            form=NOUN,
        ),
    ),
    unless=rf"{AS_LENDER}|\"debt maturing|as long-term(?! obligations classified)|installment|to conform",
    also_ended_with=("restructuring",),
    hints=("refinanc + matur due expir",),
    amount_near=DEBT,
    marks=INSTRUMENTS,
)
