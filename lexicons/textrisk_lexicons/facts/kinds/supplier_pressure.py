"""Suppliers, insurers or card processors tightened terms or asked for collateral, or the company pays them late."""

from textrisk_lexicons.facts.wording import ADVERB, IMPLIED, IS, NAMED, OUR, TOWARDS, VAGUE, Kind, Statement, gap, words

_SUPPLIERS = (
    r"\b(?:suppliers?|vendors?|trade creditors|insurers?|suret(?:y|ies)|surety providers?|(?:card )?processors?"
    r"|factors|landlords?)\b"
)
_SUPPLIERS_CUE = "supplier vendor trade insurer suret processor landlord payable"
_HARDER_TERMS = (
    r"(?:(?:payment|credit|trade) terms|(?:their|our|its) terms|trade credit|our credit|credit (?:limits?|lines?"
    r"|insurance)|cash[ -](?:in[ -]advance|on[ -]delivery|up ?front|deposits?)"
    r"|prepay|advance payments?|pa(?:y|yment) (?:in advance|up ?front|before)|collateral|letters? of credit"
    r"|credit hold|c\.?o\.?d\b|hold ?backs?|reserves?\b|cover\b|deposits)"
)

KIND = Kind(
    "Pressure from suppliers",
    160,
    (
        Statement(
            f"{_SUPPLIERS_CUE} + tighten shorten demand requir request impos reduced restrict asked withdr insist"
            f" stopped refus placed put withh cut sought"
            " + terms credit cash. prepay advance collater holdback reserve cover. deposit upfront front ship",
            rf"{_SUPPLIERS} {words(6)}(?P<verb>(?:tighten|shorten|demand|requir|request|impos|reduc|restrict|ask"
            rf"|insist)(?:ed|ing)|withdr[ae]wn?|cut|sought"
            rf"|withh[eo]ld(?:ing)?|to (?:shorten|tighten|demand)(?<!ability to demand)|now (?:require|demand|insist)"
            rf"|require(?= us to (?:pay in advance|prepay).{{0,80}}(?:condition|liquidity|downgrade))"
            rf"|(?:placed|put) us on)\b(?<!are required)(?<!is required){gap(80)}{_HARDER_TERMS}"
            rf"|{_SUPPLIERS} {words(4)}(?:stopped|refused|refusing|suspended) (?:to )?(?:ship|deliver|supply|extend)",
            TOWARDS,
            phrases=" cut |sought|tighten|shorten|demand|required|requiring|now require|require us"
            "|requested|requesting|impos"
            "|reduc|restrict|ask|insist|withdr|withh|us on|stopped|refus|suspended",
        ),
        Statement(
            f"{_SUPPLIERS_CUE} + delay defer stretch late. behind past delinque withh slow unable"
            " + pay paym payi payable",
            rf"\b(?:(?:delay|deferr|stretch|slow)(?:ed|ing)|withheld) {words(3)}(?:payments? (?:to|of)|paying"
            rf"|payables)\b{gap(40)}(?:{_SUPPLIERS}|payable)"
            rf"|\b(?:paying|paid) {words(3)}{_SUPPLIERS} late"
            rf"|{IS}unable to pay {words(2)}{_SUPPLIERS}"
            rf"|(?:{IS}|\bf[ae]ll(?:en)? )(?:behind|late|delinquent|past due) (?:on|in"
            rf"|with) {gap(50)}(?:{_SUPPLIERS}|payable)",
            NAMED,
            phrases="delayed pay|delaying|deferring|deferred pay|stretch|slowed|slowing|withheld| late|behind"
            "|unable to pay|delinquent|past due|delayed the pay|delayed our|deferred certain|delayed certain",
        ),
        Statement(
            "supplier vendor trade + terms credit + tighten shorten restrict contract reduction",
            rf"\b(?:experienced|experiencing|faced|seen|result of|due to)\b {words(3)}(?:tighten|shorten"
            rf"|more restrictive|contraction|reduction)"
            rf"\w{{0,3}} {words(4)}(?:terms|trade credit)",
            IMPLIED,
        ),
        Statement(
            "supplier vendor processor + holdback longer unwillin + increased credit",
            r"\bprocessors? (?:has |have )?(?P<verb>increased) (?:its|their|the) (?:holdback|reserve)"
            rf"|\b(?:suppliers|vendors) (?:are|were|have been) (?:no longer willing|unwilling) "
            rf"to extend {words(2)}credit",
            TOWARDS,
        ),
        Statement(
            "payable rent. + past overdue not withheld + due overdue pay paid. withheld",
            rf"{OUR} (?:accounts|trade) payables? (?P<verb>(?:is|are|was|were) {ADVERB}(?:past due|overdue))"
            rf"|\b(?:did not pay|ha(?:s|ve) not paid|withheld) {words(2)}rent\b",
            IMPLIED,
            unless=r"tenant|lessee",
        ),
        Statement(
            f"required had forced + collater letters deposits prepay. + {_SUPPLIERS_CUE}",
            rf"\b(?:(?:was|were|been) (?:required|forced)|had) to (?:(?:post|provide) {words(3)}(?:collateral"
            rf"|letters of credit|deposits)|prepay\b){gap(40)}{_SUPPLIERS}",
            NAMED,
        ),
        Statement(
            "extended extend. stretch + terms + supplier vendor",
            rf"\b(?:extended|stretched|negotiat\w{{2,4}} {words(6)}to extend) (?:the |our )?payment terms",
            NAMED,
            needs=r"deferr|owed|conserve|preserve|liquidity",
            form=VAGUE,
        ),
    ),
    hints=("supplier vendor suret processor + terms collater holdback",),
    is_one_matter=True,
)
