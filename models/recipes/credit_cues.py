"""What the text model may read: credit cues, grouped by the only direction in which they may move the PD.

No cue names an industry, a product, a place or a year. `|` separates the choices for one word. A label says no more
than any sentence with the cue says, because the sentence may be quoted under it. Events, such as a covenant breach,
are credit facts and not cues.
"""

from textrisk_models.text.cue_counts import Cue

_NOT_ITS_OWN_FACT = ("denial", "hypothesis", "other_party", "policy")


def _stated(subject: str, *cues: Cue) -> tuple[Cue, ...]:
    """Cues that count only where the company asserts them of itself."""
    return tuple(cue._replace(subject=subject, unless=(*_NOT_ITS_OWN_FACT, *cue.unless)) for cue in cues)


def _in_figures(subject: str, *cues: Cue) -> tuple[Cue, ...]:
    """Cues that also need a sum or a percentage in their sentence. All that lower the PD are of this sort."""
    return tuple(cue._replace(needs_figure=True, unless=(*cue.unless, "opinion")) for cue in _stated(subject, *cues))


def _in_any_mood(subject: str, *cues: Cue) -> tuple[Cue, ...]:
    """Cues whose labels say that they are warnings or a contract's terms, which are conditional by nature."""
    return tuple(cue._replace(subject=subject, unless=("other_party", *cue.unless)) for cue in cues)


_NOT_A_PAYOUT = ("restriction", "other_dividend", "cut")
_NOT_OWED = ("lending", "discharged")

SAFER = (
    *_in_figures(
        "debt_and_liquidity",
        Cue("Commercial paper", "commercial paper", ("investment",)),
        Cue(
            "A commercial paper programme",
            """commercial paper program|programs|borrowings|outstanding,
            issue|issued|issuance|issuances commercial paper, issuance|issuances of commercial paper""",
            ("investment",),
        ),
        Cue(
            "Back-up credit lines",
            """backup|backstop, back up|stop credit|line|lines|facility|facilities|for,
            day credit|revolving|facility""",
            ("discharged",),
            needs="borrowing",
        ),
        Cue(
            "Committed credit lines",
            "committed credit|lines|line|bank|revolving|facilities, unused lines|credit|committed",
            ("discharged",),
        ),
        Cue(
            "Unsecured borrowing",
            "unsecured revolving|credit|committed|bank|line|lines, medium term notes",
            ("discharged",),
        ),
        Cue("Short-term borrowing", "short term borrowings|debt", ("restriction", "investment", "definition")),
        Cue("Borrowing for general purposes", "general corporate purposes", needs="borrowing"),
        Cue("Debt measured against capital", "debt to total capital|capitalization, debt to capital|capitalization"),
        Cue("Dividends", "dividend|dividends", _NOT_A_PAYOUT, needs="payout"),
        Cue(
            "A regular dividend",
            """quarterly|annual|regular dividend|dividends, quarterly|annual cash dividend|dividends,
            dividend of per, paid dividends, dividends paid, dividend payments, paid cash dividends""",
            _NOT_A_PAYOUT,
        ),
        Cue(
            "A rising dividend",
            """dividend increase|increases, increase|increased|raised the|our|its dividend,
            increase|increased|raised the|our|its quarterly dividend|cash, increase in the|our dividend,
            increase in the|our quarterly dividend|cash""",
            (*_NOT_A_PAYOUT, "loss", "decline"),
        ),
        Cue(
            "Share buybacks",
            """share|stock repurchase|repurchases, buyback|buybacks, repurchased million shares,
            repurchased shares, repurchase|repurchases of common, treasury stock purchases,
            repurchased approximately million shares""",
            ("restriction",),
        ),
        Cue(
            "Cash returned to shareholders",
            """return|returned|returning cash|capital to,
            returned million|billion to shareholders|stockholders|shareowners|our""",
            ("restriction",),
        ),
        Cue("Liquid investments", "marketable securities, short term investments", ("loss", "decline")),
        Cue(
            "Earnings or cash abroad",
            """held by foreign|international, held by our foreign|international, held outside,
            repatriate|repatriated|repatriation, indefinitely|permanently reinvested""",
        ),
    ),
    *_in_figures(
        "earnings",
        Cue("Earnings", "net|operating|segment earnings, earnings were|increased|grew|rose|growth", ("loss",)),
        Cue(
            "Results per share",
            "earnings per share|diluted|common, eps, per diluted share, diluted earnings",
            ("loss",),
        ),
        Cue("Tax on profits", "effective tax rate|rates, effective income tax rate|rates", ("loss", "allowance")),
        Cue("Operating profit", "operating|segment margin|margins|profit, profit margin|margins", ("loss",)),
        Cue(
            "Growth",
            "sales|revenue|volume|organic growth, sales|revenue|revenues|volume|volumes|earnings|income|profit grew",
            ("decline", "loss", "definition", "forecast"),
        ),
        Cue(
            "Productivity gains",
            "productivity gain|gains|improvement|improvements|savings, improved|higher productivity",
            ("decline", "forecast"),
        ),
        Cue("Return on capital", "return on invested|capital|equity|average|shareholders"),
    ),
    *_in_figures(
        "outside_events",
        Cue(
            "Business abroad",
            "worldwide, emerging|developing|international markets, outside the u|united, around the world",
            ("decline",),
        ),
    ),
)

RISKIER = (
    *_stated(
        "earnings",
        Cue("A valuation allowance on tax assets", "valuation allowance|allowances", ("no_write_down",), needs="tax"),
        Cue("Tax losses carried forward", "net operating loss|losses, nol|nols", needs="tax"),
        Cue("Non-cash charges", "non cash interest|charge|charges|expense|expenses|impairment|loss", ("definition",)),
        Cue("Reports adjusted EBITDA", "adjusted|consolidated ebitda"),
    ),
    *_in_figures(
        "earnings",
        Cue("Net losses", "net loss|losses", ("other_loss", "either_sign", "profit", "definition")),
        Cue(
            "Operating losses",
            "operating loss|losses, loss|losses from operations|continuing",
            ("tax", "other_loss", "either_sign", "profit", "definition"),
        ),
        Cue(
            "Write-downs",
            "impairment charge|charges|loss|losses, write|wrote|written off|down|offs|downs",
            ("definition",),
        ),
    ),
    *_stated(
        "debt_and_liquidity",
        Cue(
            "Cash used in operations",
            """cash used in|by|for operating|operations, flow|flows used in|by|for operating,
            negative cash flow|flows, negative operating cash, cash burn, operating activities used""",
            ("either_way", "definition", "cash_inflow"),
        ),
        Cue(
            "Secured debt",
            "senior secured, secured credit|notes|term|revolving|debt|loan|loans|facility|indebtedness",
            _NOT_OWED,
        ),
        Cue(
            "Asset-based borrowing",
            """borrowing base, abl, asset based revolving|credit|loan|lending|facility,
            eligible accounts|receivables|inventory""",
            _NOT_OWED,
        ),
        Cue(
            "Tracks its borrowing availability",
            "excess|borrowing|minimum|remaining availability, availability under, of availability",
            needs="borrowing",
        ),
        Cue("Term loans", "term loan|loans", _NOT_OWED),
        Cue(
            "Subordinated debt",
            "subordinated notes|debt|debentures|indebtedness|convertible, senior subordinated",
            _NOT_OWED,
        ),
        Cue("Convertible debt", "convertible notes|note|senior|debt|debentures|promissory", _NOT_OWED),
        Cue("Indebtedness", "indebtedness", _NOT_OWED),
        Cue("Debt service", "debt service, service our|its|the debt|indebtedness, interest and principal payments"),
        Cue(
            "Interest to pay",
            "interest payments, cash interest, principal and interest",
            ("tax", "non_cash", "lending"),
            needs="borrowing",
        ),
        Cue(
            "Floating-rate loan margins",
            "applicable margin, base rate, libor|sofr plus|floor, prime rate",
            ("lending",),
            needs="borrowing",
        ),
        Cue("Dealings with lenders", "lender|lenders, administrative agent", ("lending",)),
        Cue("Letters of credit", "letter|letters of credit"),
        Cue(
            "Refinancing or retiring debt",
            "refinance|refinanced|refinancing, extinguishment, exchange offer|offers",
            ("lending",),
            needs="borrowing",
        ),
        Cue(
            "Financing costs",
            "deferred financing, debt issuance costs, original issue discount, debt discount, paid|payable in kind",
            ("lending",),
        ),
        Cue("Draws on cash in hand", "cash on hand", needs="spending"),
        Cue("Warrants or private placements", "warrants, private placement|placements", needs="shares"),
    ),
    *_in_any_mood(
        "debt_and_liquidity",
        Cue(
            "Says that it may raise new capital",
            """raise|raising capital|funds, raise|raising additional|sufficient capital|funds|equity,
            additional financing|funding, obtain|obtaining financing, equity financing|financings,
            obtain|obtaining|seek|need|require additional capital|funds|debt|equity|sources""",
            ("denial",),
            needs="prospect",
        ),
        Cue(
            "Warns that funding may not be available",
            """or at all, unable to obtain|raise|generate|refinance|repay|meet, not be sufficient|available,
            not be able to obtain|raise|generate|refinance|repay|meet""",
            needs="funding",
        ),
        Cue("Gives no assurance on its finances", "no assurance|assurances, cannot assure", needs="funding"),
        Cue(
            "Pays no dividend, or is limited in paying one",
            """not pay|paid|paying dividends, not pay|paid|paying any|cash dividends,
            not pay|paid|paying any cash dividends,
            never paid|declared, not anticipate paying,
            restrict|restricts|limit|limits our|its ability to pay dividends""",
            ("hypothesis",),
        ),
    ),
    *_stated(
        "legal_terms",
        Cue(
            "Assets pledged to lenders",
            "secured|collateralized by, pledge|pledged, security interest|interests",
            _NOT_OWED,
            needs="borrowing",
        ),
        Cue(
            "A charge on all assets, or a ranking lien",
            """substantially all assets, substantially all of our|the|its|their assets,
            all of our|its assets, first|second priority|lien""",
            (*_NOT_OWED, "restriction"),
            needs="security",
        ),
        Cue("Liens, or limits on them", "lien|liens", _NOT_OWED),
        Cue("Bond indentures", "indenture|indentures"),
        Cue(
            "Guarantees to lenders",
            "guarantor|guarantors, guaranteed by",
            _NOT_OWED,
            needs="borrowing",
        ),
        Cue("Loan covenants", "financial|maintenance|restrictive|negative covenant|covenants"),
        Cue(
            "Amended loan terms",
            "amendment to the|our credit|loan|senior|revolving|term, amended and restated credit|loan",
        ),
        Cue("Lawsuits or subpoenas", "class action|actions, lawsuit|lawsuits, subpoena|subpoenas"),
    ),
    *_in_any_mood(
        "legal_terms",
        Cue(
            "Leverage and cover tests",
            "leverage ratio, fixed charge coverage, minimum liquidity|ebitda|tangible",
            ("regulatory_capital", "absence"),
        ),
        Cue(
            "Loan terms that limit new debt or payments",
            """incur additional indebtedness|debt, incurrence of additional|indebtedness|debt, restricted subsidiaries,
            restricted payments, transactions with affiliates, limit|limits|restrict|restricts our|its ability""",
            ("absence",),
            needs="loan_terms",
        ),
        Cue(
            "Loan terms that require prepayment",
            "mandatory prepayment|prepayments, excess cash flow, required to prepay",
            ("absence",),
            needs="prepayment",
        ),
        Cue(
            "Sets out what a default would bring",
            "event|events of default, cross default, immediately due, in default, default under",
            ("absence",),
            needs="consequence",
        ),
    ),
    *_stated(
        "outside_events",
        Cue(
            "Weak markets",
            """downturn, recession, oversupply, overcapacity, excess supply, depressed,
            weak|weaker|soft|softer|reduced demand, difficult|challenging|adverse|weak market|industry|economic""",
            ("recovery",),
        ),
        Cue("Price competition", "price|pricing competition|pressure|pressures|erosion, intense|increased competition"),
    ),
)

# Rated firms hardly ever say these, so their weights rest mostly on a larger prior.
DISTRESS = (
    *_stated(
        "earnings",
        Cue(
            "A history of losses",
            """accumulated deficit, history of losses|operating|net, recurring|continuing|continued losses,
            incurred significant|substantial|net|operating losses""",
            ("other_loss",),
        ),
    ),
    *_stated(
        "debt_and_liquidity",
        Cue("A working capital deficit", "working capital deficit|deficiency, negative working capital"),
    ),
    *_in_any_mood(
        "debt_and_liquidity",
        Cue(
            "Calls its debt heavy",
            """our|have substantial|significant indebtedness|leverage, our|have substantial debt,
            are|is|remain highly leveraged,
            our high level|levels of indebtedness|debt,
            have|has a substantial|significant amount of debt|indebtedness""",
            ("denial",),
        ),
        Cue(
            "Speaks of its survival as a going concern",
            "ability|unable|able to continue as a going concern",
            ("absence", "relief"),
        ),
        Cue(
            "Warns that it may have to cut back",
            """curtail|cease operations, curtail|cease our|its operations|business,
            curtail or cease|discontinue, reduce or delay capital, delay or reduce capital""",
            ("absence",),
            needs="prospect",
        ),
    ),
    *_in_any_mood(
        "legal_terms",
        Cue(
            "Waivers from its lenders",
            "waiver|waivers, forbearance, covenant relief",
            ("absence", "lending", "hypothesis", "prospect"),
            needs="loan_terms",
        ),
        Cue(
            "Speaks of insolvency or of restructuring its debt",
            """file|filing|seek|seeking for bankruptcy|protection|reorganization|relief under|protection,
            seek|seeking bankruptcy protection, seek|seeking protection|relief under chapter,
            voluntary petition|petitions, debtor in possession, restructure|restructuring our|its debt|indebtedness,
            restructuring of our|its debt|indebtedness, restructuring support""",
            ("absence", "relief"),
        ),
    ),
)
