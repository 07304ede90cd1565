"""Material debt falls due soon, or has been reclassified as current, and is not yet refinanced."""

from textrisk_lexicons.facts.wording import (
    ADVERB,
    AS_LENDER,
    DEBT,
    DEBT_CUE,
    IMPLIED,
    INSTRUMENTS,
    Kind,
    Statement,
    gap,
    words,
)

_SOON = r"(?:within|in|during|over) (?:the next |less than )?(?:one year|a year|(?:12|twelve|six|nine|three) months)"

KIND = Kind(
    "Debt to refinance",
    110,
    (
        Statement(
            f"classifi reclassi + current short. + {DEBT_CUE}",
            rf"\b(?:re)?classified\b{gap(140)}\b(?:as|to|in|within) (?:an? )?\"?(?:current|short-term)\b",
            IMPLIED,
            needs=DEBT,
            unless=r"\binvest|securities|assets?\b|deferred tax|receivable|lock-?box|issuance costs|convers|convertible at"
            r"|(?:as|to) (?:long-term|non-?current)|derivative|restricted cash",
        ),
        Statement(
            f"refinanc + need. needs must. not yet unable + matur due {DEBT_CUE}",
            rf"\b(?:(?:will )?needs? to|must|will have to|will be required to) {words(3)}refinance\b"
            rf"|\b(?:ha(?:s|ve) (?:not|yet to)|(?:has|have) been unable to) (?:yet )?(?:been )?(?:able to )?{words(2)}refinanc",
            IMPLIED,
            needs=r"matur|\bdue\b|expir",
        ),
        Statement(
            f"matur due + not + {DEBT_CUE}",
            rf"\b(?:matures?|(?:is|are|falls?|comes?|becomes?) due)\b{gap(160)}\b(?:do|does|will) not {ADVERB}(?:expect to )?have\b"
            rf"{gap(60)}\b(?:cash|funds|liquidity|financing|commitment|resources)",
            IMPLIED,
        ),
        Statement(
            f"matur due + months year. + {DEBT_CUE}",
            rf"{DEBT}{gap(60)}\b(?P<verb>matures?|maturing|(?:is|are|falls?|falling|comes?|coming|becomes?) due) {_SOON}",
            IMPLIED,
            needs=r"\$|significant|substantial|\ball\b|most",
            unless=r"\binvest|securities|receivable|deposit|sufficient|adequate|long-term basis|intent and",
        ),
    ),
    unless=AS_LENDER,
    also_ended_with=("restructuring",),
    hints=("refinanc + matur due",),
    amount_near=DEBT,
    marks=INSTRUMENTS,
)
