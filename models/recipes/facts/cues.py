"""Broad cues for drawing sentences on each kind of fact. They match lower-case text.

They are kept apart from the reader's rules, and are far wider, so that the sample holds what the reader would miss.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Cue:
    """A sentence is on the topic if it has a `subject` and an `event`. A `close` wording makes a fact likelier."""

    subject: str
    event: str
    close: str
    weight: float = 1.0


_RARE = 1.3
_COMMON = 0.75

_DEBT = (
    r"\bdebt|\bnotes?\b|\bloans?\b|credit (?:facilit|agreement|line)|lines? of credit|revolv|debenture"
    r"|indenture|\bbonds\b|lender|borrowing"
)
_COVENANT = r"covenant|(?:leverage|coverage|financial) (?:ratio|test)|net worth (?:test|requirement)"
_AGENCY = r"moody|s&p|standard (?:&|and) poor|fitch|duff|a\.? ?m\.? best|rating agenc|(?:credit|debt) ratings?"


def _any(*patterns: str) -> str:
    return "|".join(patterns)


CUES = {
    "going_concern": Cue(
        r"going.concern|(?:substantial|significant) doubt|material uncertaint|ability to continue|cease operat",
        r"",
        r"doubt",
        _COMMON,
    ),
    "payment_default": Cue(
        _any(_DEBT, r"principal|interest payment"),
        r"default|past.due|overdue|arrear|unpaid|accelerat|forbear|grace period|missed|demand"
        r"|not (?:been )?(?:make|made|pay|paid|repa)|(?:fail\w*|unable) to (?:make|pay|repay)",
        _any(
            r"(?:is|are|was|were|currently|remains?) in (?:payment )?default|defaulted on"
            r"|notices? of (?:default|accel)",
            r"(?:did not|has not|have not|not to|failed to|was unable to|were unable to) (?:make|made|pay|paid|repa)",
            r"(?:is|are) (?:currently |now )?(?:past.due|overdue)|forbearance agreement|payment default|has matured",
        ),
        1.6,
    ),
    "restructuring": Cue(
        r"chapter (?:11|7|15)|bankrupt|receivership|a receiver|insolven|ccaa|plan of reorg|debtors?.in.possession"
        r"|conservatorship|restructuring support",
        r"",
        r"petition|filed|commenced|appointed|debtors?.in.possession|prepackaged|support agreement",
    ),
    "covenant_breach": Cue(
        _any(_COVENANT, _DEBT),
        r"violat|breach|non-?compliance|not in compliance|out of compliance|waive|technical default"
        r"|(?:not|fail\w* to) (?:meet|comply|satisf|maintain)",
        _any(
            r"(?:was|were|is|are) (?:not in compliance|in violation|in breach|out of compliance|in technical)",
            r"(?:did not|failed to) (?:meet|comply|satisfy|maintain)|violated|breached|waived"
            r"|(?:obtained|received|granted) (?:a )?waiver",
        ),
        1.5,
    ),
    "covenant_risk": Cue(
        _COVENANT,
        r"amend|relie[fv]|suspen|relax|reset|modif|holiday|loosen|eas(?:e|ing)\b|expect|anticipat|likely|probable"
        r"|project|forecast|unable|not be",
        _any(
            r"relief|suspen|relax|reset|holiday|loosen|less restrictive|(?:increas|rais)\w* the maximum"
            r"|(?:reduc|lower)\w* the (?:minimum|required)",
            r"will not (?:be|meet|comply)|not (?:expect|anticipate|believe)|probable|unlikely|amended.{0,60}covenant",
        ),
        1.5,
    ),
    "liquidity_shortfall": Cue(
        r"\bcash\b|liquidity|capital|financing|\bfunds\b|funding",
        r"insufficient|inadequate|not (?:be |have )?(?:sufficient|adequate|enough)"
        r"|(?:need|have|required?) to (?:raise|obtain|secure)|must (?:raise|obtain)"
        r"|(?:need|require)s? (?:\w+ )?additional|dependent (?:up)?on|exhaust|deplet|run out"
        r"|fund (?:our |its )?operations",
        r"(?:not|insufficient).{0,90}(?:twelve|12) months|not (?:be |have )?(?:sufficient|enough)"
        r"|(?:will need to|must) raise|to continue (?:our |its )?operat",
        1.2,
    ),
    "refinancing_need": Cue(
        _DEBT,
        r"matur|refinanc|classif|(?:comes?|becomes?|falls?|is|are) due|expires",
        _any(
            r"classif\w+.{0,80}(?:as (?:a )?|to )(?:current|short-term)"
            r"|(?:need|have|seeking|order|plans?|intends?) to refinance",
            r"(?:matur|due).{0,30}within (?:the next )?(?:one year|twelve|12)|upcoming maturit|near-term maturit",
        ),
        1.2,
    ),
    "advisers_hired": Cue(
        r"advis[eo]r|investment bank|alternatives|restructuring officer|turnaround|consultant|special committee",
        r"engag|retain|hired|appoint|explor|evaluat|review|consider|assist|pursu",
        _any(
            r"(?:advis[eo]r|alternatives|investment bank).{0,150}(?:restructuring|capital structure|liquidity"
            r"|indebtedness|recapitaliz|refinanc)",
            r"(?:restructuring|financing|liquidity) (?:advis|alternatives|officer)"
            r"|(?:engaged|retained|hired).{0,80}financial advis",
        ),
        _RARE,
    ),
    "distressed_exchange": Cue(
        _any(_DEBT, r"interest"),
        r"exchang(?:ed|e offer|e agreement)|in exchange for|repurchased|in.kind|\bpik\b|troubled debt|forg[ai]ve"
        r"|extinguish|at a discount",
        r"gains? (?:on|from) (?:the )?(?:early |debt )*(?:extinguish|repurchase|retire|exchange)"
        r"|(?:repurchas|exchang|retir).{0,200}(?:\bgain|discount)|in.kind|\bpik\b",
        _RARE,
    ),
    "credit_cut": Cue(
        r"borrowing base|credit (?:facilit|agreement|line)|lines? of credit|revolv|commercial paper",
        r"reduc|decreas|lower|terminat|fully|\bno\b|unable|not (?:able|permitted|available)|redetermin|suspend"
        r"|cancel|frozen",
        _any(
            r"(?:reduc|decreas|lower)\w* (?:of |in )?(?:the |our |its )?(?:\w+ ){0,2}(?:borrowing base|commitments?"
            r"|maximum)",
            r"(?:base|commitments?|facility|credit) (?:was|were|has been) (?:\w+ )?(?:reduced|decreased|lowered)",
            r"fully (?:drawn|utilized|borrowed)|no (?:\w+ ){0,2}(?:availability|capacity)"
            r"|(?:unable|no longer able|not able) to (?:borrow|draw|access)",
        ),
        _RARE,
    ),
    "rating_downgrade": Cue(
        _any(_AGENCY, r"\bratings?\b"),
        r"downgrad|lower|reduc|negative|watch|review|\bcut\b|revis|chang",
        r"downgraded|lowered|(?:to|on|with) (?:a )?(?:credit ?watch )?negative|placed|recent downgrade",
        1.1,
    ),
    "dividend_cut": Cue(
        r"dividend|distributions? to (?:\w+ )?unit|quarterly distribution",
        r"suspen|reduc|eliminat|discontinu|omit|\bcut\b|decreas|defer|ceas|lower|not (?:to )?(?:pay|declare)|arrear",
        r"(?:suspen|reduc|eliminat|discontinu|omit|omission)\w* (?:\w+ ){0,5}(?:dividend|distribution)"
        r"|dividends? (?:\w+ ){1,3}(?:suspended|reduced)",
    ),
    "supplier_pressure": Cue(
        r"supplier|vendor|trade credit|suret(?:y|ies)|insurers|card process|accounts payable|trade payable"
        r"|factors have|counterparties",
        r"terms|collateral|holdback|in advance|prepay|on delivery|letters? of credit|delay|past.due|defer|tighten"
        r"|stretch|deposit|delinquen",
        _any(
            r"tighten|holdback|cash.(?:in.advance|on.delivery)"
            r"|(?:shorte\w+|restrictive|stringent|reduced|accelerated) (?:\w+ ){0,2}terms",
            r"(?:delay|defer|stretch|extend)\w* (?:\w+ ){0,2}payments? (?:to|of|terms)|past.due"
            r"|(?:demanded|requested|required us|have required)",
        ),
        _RARE,
    ),
    "customer_loss": Cue(
        r"customer|client|contract|distributor",
        r"\bloss of|\blost\b|terminat|not (?:to |be )?renew|non-?renew|cancel|no longer|ceased|discontinu|in-?sourc",
        _any(
            r"(?:loss of|lost) (?:\w+ ){0,4}(?:customer|client|contract)\b|(?:notified|informed) (?:us|the company|by)",
            r"(?:largest|major|significant|large) (?:customer|client).{0,80}(?:terminated|ceased|ended|not renew"
            r"|no longer)",
        ),
        _RARE,
    ),
    "impairment": Cue(
        r"impair|writ(?:e|ten).?(?:down|off)|wrote.(?:down|off)",
        r"",
        r"(?:recorded|recognized|charges? of).{0,120}(?:goodwill|long-lived|intangible|propert)",
        _COMMON,
    ),
    "retrenchment": Cue(
        r"workforce|work force|headcount|employees|positions|staff|stores|plants?\b|facilities|assets|restructuring",
        r"clos(?:e|ed|ing|ure)|reduc|eliminat|lay.?off|laid off|furlough|\bsell|divest|shut|idl(?:e|ing)|severance",
        r"(?:workforce|headcount|staff) reduction|reductions? in (?:work ?)?force|laid off|furlough|closure of"
        r"|to (?:reduce|lower) (?:costs|debt)|non-core",
        0.9,
    ),
    "cash_burn": Cue(
        r"loss|deficit|cash|profitab",
        r"recurring|history of|since (?:our |its )?inception|negative|used (?:in|by|for) operat"
        r"|accumulated deficit|continued? to incur|consecutive|not (?:yet )?(?:been|achieved)",
        r"(?:recurring|history of|incurred|sustained|suffered) (?:\w+ ){0,2}losses"
        r"|negative (?:operating )?cash flow|used in operat",
        _COMMON,
    ),
    "material_weakness": Cue(
        r"internal (?:accounting )?control|disclosure controls|material weakness",
        r"weakness|deficienc|not effective|ineffective|not maintain|inadequate",
        r"identified|concluded|not effective|ineffective",
        _COMMON,
    ),
    "restatement": Cue(
        r"restat|non-reliance|relied upon|misstate|previously (?:issued|reported|filed)|irregularit",
        r"financial|results|error|period|quarter",
        r"restatement|error|no longer be relied",
        0.9,
    ),
    "delisting": Cue(
        r"nasdaq|nyse|stock exchange|\bamex\b|listing|delist|pink sheet",
        r"delist|de-list|deficien|complian|minimum bid|suspend|notif|notice|removed",
        r"received|notified|(?:was|were|been) (?:delisted|suspended|removed)",
        0.9,
    ),
    "auditor_resigned": Cue(
        r"auditor|accountants?\b|accounting firm|\bllp\b|\bcpas?\b",
        r"resign|dismiss|disagree|declin|withdr|terminat|replac|re-?(?:election|appointment)|former",
        r"resigned|resignation|declined to stand|withdrew",
    ),
    "late_filing": Cue(
        r"10-?k|10-?q|(?:annual|quarterly|periodic) reports?|(?:sec|periodic|required) (?:filings|reports)|12b-25"
        r"|reporting obligations|financial statements",
        r"timely fil|delay|delinquen|\blate\b|not (?:yet |been )?(?:filed?|current|timely)\b"
        r"|(?:unable|fail\w*|inability) to (?:timely )?file|12b-25|on time",
        r"(?:not|unable to|failure to|failed to|inability to) (?:yet |timely )?file"
        r"|delay\w* (?:in )?(?:the )?filing|late filing|delinquent (?:in|fil|report)|12b-25",
    ),
    "investigation": Cue(
        r"investigat|subpoena|indict|grand jury|wells notice|inquiry|guilty|criminal|enforcement",
        r"\bsec\b|commission|justice|\bdoj\b|attorney|government|federal|regulator|authorit|\bftc\b",
        r"received|is (?:conducting|investigating)|cooperat|opened|indicted|charged|formal",
        0.9,
    ),
    "rating_upgrade": Cue(
        _AGENCY,
        r"upgrad|rais|positive|improv|increas|to stable",
        r"upgraded|raised|to positive|to stable",
        _COMMON,
    ),
    "refinanced": Cue(
        _DEBT,
        r"refinanc|extend|extension|redeem|redemption|prepa[iy]|repaid|retire|tender|replac|paid off",
        r"refinanced|extend\w* the (?:\w+ )?(?:maturity|term)|redeemed|prepaid|early",
        0.9,
    ),
    "covenant_compliance": Cue(
        _COVENANT,
        r"complian|compl(?:y|ied)|\bmet\b|satisf|within|exceed",
        r"in (?:full )?compliance",
        _COMMON,
    ),
}
