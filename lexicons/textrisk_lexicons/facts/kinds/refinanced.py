"""The company extended its maturities, or repaid debt early at par or above."""

from textrisk_lexicons.facts.wording import AS_LENDER, DEBT, DEBT_CUE, IMPLIED, INSTRUMENTS, Kind, Statement, gap, words

KIND = Kind(
    "Debt refinanced or repaid early",
    320,
    (
        Statement(
            f"extend extensio pushed + matur terminat expir term. + {DEBT_CUE}",
            rf"\b(?:extended|extending|extends|pushed (?:out|back)|(?:amended|amendment|entered into|restated){gap(200)}\bextend) {words(5)}"
            rf"(?:maturit|termination date|expiration|term\b)"
            rf"|\b(?:maturity|termination date){gap(80)}\b(?P<verb>was|were|ha(?:s|ve) been) extended",
            IMPLIED,
            unless=r"\boptions? to|forbear|\blease|\bright to",
        ),
        Statement(
            f"refinanced refinancing + {DEBT_CUE}",
            rf"\brefinanced\b|\b(?:completed|closed) {words(3)}refinancing",
            IMPLIED,
            unless=r"\b(?:be|is|are) refinanced",
        ),
        Statement(
            f"redeem prepaid prepay repaid repay. retire repurchas paid. + {DEBT_CUE} + early prior ahead before redeem prepaid prepay premium tender",
            rf"\b(?:redeemed|prepaid(?! exp| and| ass| int| rent| ins)|(?:used|applied){gap(120)}\bto (?:redeem|prepay))\b{gap(120)}{DEBT}"
            rf"|\b(?:repaid|retired|paid off|repurchased)\b{gap(120)}{DEBT}{gap(100)}(?:\bearly|ahead of|(?:prior to|before) (?:its |their )?maturity|premium|tender offer)"
            rf"|{DEBT}{gap(60)}\b(?P<verb>was|were) (?:redeemed|prepaid)",
            IMPLIED,
            unless=r"\bat maturity|discount|\bgain\b|preferred",
        ),
    ),
    unless=AS_LENDER,
    hints=(f"repaid redempti extingui refinanc replaced + {DEBT_CUE}",),
    amount_near=r"redeem|prepa|repaid|refinanc|retired|repurchased|facility|loan",
    marks=INSTRUMENTS,
    favourable=True,
)
