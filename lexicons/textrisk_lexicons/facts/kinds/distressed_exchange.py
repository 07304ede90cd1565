"""The company exchanged or bought back its debt at a discount, or chose to pay interest in kind."""

from textrisk_lexicons.facts.wording import (
    AS_LENDER,
    DEBT,
    DEBT_CUE,
    IMPLIED,
    INSTRUMENTS,
    NAMED,
    NOUN,
    TOWARDS,
    Kind,
    Statement,
    gap,
    words,
)

_BOUGHT = (
    r"\b(?:repurchased|purchased|bought back|retired|exchanged|swapped|settled"
    r"|extinguished|acquired|completed an? (?:\w{1,12} ){0,2}exchange)\b"
)

KIND = Kind(
    "Debt exchanged at a discount",
    120,
    (
        Statement(
            f"repurchas purchased bought retired exchang swap settled extingui"
            f" + discount gain. gains cents below par less."
            f" + {DEBT_CUE}",
            rf"{_BOUGHT}{gap(160)}{DEBT}{gap(220)}(?:\bat an? {words(2)}discount|cents on the dollar"
            rf"|(?:below|less than) (?:their |its )?(?:par|face)\b"
            rf"|\b(?:at|for) [1-8]\d(?:\.\d{{1,3}})?% of (?:par|face)"
            rf"|\bgains? (?:on|of|from)\b)",
            NAMED,
            unless=r"\bloss on|swap agreement|\bsold\b|\bsale of",
        ),
        Statement(
            f"gain. gains + repurchas extingui exchange restruct retireme + {DEBT_CUE}",
            rf"\b(?:recogni[sz]ed|recorded|realized|result(?:ed|ing) in|offset by(?= an? \$))\b"
            rf"{gap(50)}\bgains?\b{gap(60)}"
            rf"\b(?:(?:repurchases?|extinguishment|exchange|retirement) of {gap(50)}{DEBT}|debt (?:restructuring"
            rf"|exchange|extinguishment|repurchase))"
            rf"|\b(?:recogni[sz]ed|recorded|included) {words(2)}(?:debt extinguishment gains?"
            rf"|gains? on debt extinguishment)",
            IMPLIED,
            unless=r"\bppp\b|paycheck|forgive|premium|prepay|foreign (?:currency )?exchange|\(loss|loss\)",
        ),
        Statement(
            "kind. pik issuing + interest coupon",
            rf"\b(?:elected|chose|opted|decided|exercised|began|paid)\b{gap(120)}(?:\bin[- ]kind|\bpik\b"
            rf"|by issuing additional notes)",
            NAMED,
            unless=r"dividend|interest income|in cash rather",
        ),
        Statement(
            "distress + exchange",
            rf"\b(?:completed|consummated|closed|viewed|considered|deemed|treated)\b{gap(90)}distressed "
            rf"(?:debt )?exchange",
            IMPLIED,
        ),
        Statement(
            f"repurchas purchased bought retired exchanged + {DEBT_CUE} + million billion",
            rf"{_BOUGHT} {words(3)}(?P<more>\$[\d.,]{{1,9}} [mb]illion){gap(90)}{DEBT}{gap(60)}\b(?:for"
            rf"|and issued) {words(3)}(?P<less>\$[\d.,]{{1,9}} [mb]illion)",
            IMPLIED,
            phrases="exchanges |exchange | for $| for under| for about| for approx| for only| for a total",
            unless=r"\bplus\b|\bloss\b|^(?!.{0,900}exchange).{0,900}and issued|\band (?!issued)(?:\S{1,14} ){0,3}(?:\$"
            r"|shares|cash)",
        ),
        Statement(
            "troubled equity + restruct swap. exchange + debt",
            r"\b(?:(?:was|were) accounted for as an? troubled debt restructuring"
            r"|(?:completed|closed) an? debt[- ]for[- ]equity)",
            IMPLIED,
            needs=r"exchange|swap|\bgain",
        ),
        Statement(
            "holders bondhold notehold creditor lender + swap. exchange accept + discount cents",
            rf"\b(?:agreed to (?:swap|exchange)|swapped|exchanged) their {gap(120)}(?:discount|cents on the dollar)"
            rf"|\b(?:accepted|agreed to accept) {words(3)}cents on the dollar",
            TOWARDS,
        ),
        Statement(
            "lender creditor bondhold notehold + forgave forgive convert + debt",
            rf"\b(?:lenders?|creditors|(?:bond|note)holders) (?:has |have )?(?P<verb>forg(?:ave|iven)|agreed to forgive"
            rf"|agreed to convert(?= their debt)) {words(5)}debt",
            TOWARDS,
            unless=r"\bppp\b|paycheck",
        ),
        Statement(
            "kind. pik + interest",
            r"\b(?:pik|pa(?:id|yment)[- ]in[- ]kind\W{0,3}(?:\W{0,3}pik\W{0,3})?(?: for accrued)?) interest"
            r"|\binterest (?:is|was) paid in[- ]kind|\bnotes in payment of interest",
            IMPLIED,
            unless=r"income|dividend|option|\belect|earned|investment|our loans",
            form=NOUN,
        ),
    ),
    unless=rf"{AS_LENDER}|collected|trade payable",
    hints=("exchange + notes + principal",),
    amount_near=_BOUGHT + r"|gain|interest",
    marks=INSTRUMENTS,
)
