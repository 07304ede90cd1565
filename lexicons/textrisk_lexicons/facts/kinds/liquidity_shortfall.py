"""The company's cash is not expected to last twelve months, or it must raise money to go on."""

from textrisk_lexicons.facts.wording import (
    ADVERB,
    AS_LENDER,
    EXPECTS,
    IMPLIED,
    NAMED,
    OUR,
    US,
    VAGUE,
    Kind,
    Statement,
    gap,
    words,
)

_MEANS = r"\b(?:cash|liquidity|funds|resources|capital|money|funding)\b"
_MEANS_CUE = "cash. liquidit funds resource capital money funding financin"
_ENOUGH = r"(?:sufficient|enough|adequate)"
_NEEDS = (
    r"(?:operations|operating|obligations|needs|requirements|expenses|commitments|liabilities|debts?|bills|business"
    r"|months|year|going concern|payroll|activities|repay|plan|operational|expenditures|continue)"
)
_TO_GO_ON = (
    r"(?:continue|sustain|maintain) (?:(?:our|its|the|current|business|planned) ){0,3}(?:operat|business|as a going"
    r"|in business|to operate|existence)"
    r"|(?:stay|remain) (?:in business|afloat|solvent)|survive|keep (?:going|operating|the lights|the business)"
    r"|(?:fund|finance|support|meet|satisfy|pay|cover) (?:[\w-]{1,12},? ){0,4}(?:operations|obligations|liabilities"
    r"|bills|operating (?:\w{3,9} )?(?:expenses|needs|losses))"
    r"|next (?:12|twelve) months|(?<=capital to )continue\."
)
_FEW = r"(?:[1-9]|1[01]|one|two|three|four|five|six|seven|eight|nine|ten|eleven|a few|several)"

KIND = Kind(
    "Cash will not last",
    60,
    (
        Statement(
            f"suffici enough adequate insuffic inadequa obligati + {_MEANS_CUE} + not insuffic inadequa lack unlikely",
            rf"{_MEANS}{gap(160)}\b(?P<verb>(?:will|is|are|would) {ADVERB}(?:not (?:(?:likely|expected"
            rf"|projected) to )?(?:be |provide )?{_ENOUGH}"
            rf"|(?:be )?(?:insufficient|inadequate|not sufficient)|unlikely to be {_ENOUGH}"
            rf"|expected to be insufficient)){gap(140)}{_NEEDS}"
            rf"|\b(?:do|does) not {ADVERB}{EXPECTS} (?!to (?!have|generate)){gap(90)}{_MEANS}{gap(100)}\b(?:is|are"
            rf"|be) {_ENOUGH}{gap(140)}{_NEEDS}"
            rf"|\b(?:(?:do|does|will) not {ADVERB}(?:{EXPECTS} {words(4)})?(?:have|has|generate) (?:{_ENOUGH}"
            rf"|the(?= (?:cash|funds|money|liquidity) ))|lacks? {_ENOUGH}|ha(?:s|ve) insufficient)"
            rf" {words(2)}{_MEANS}{gap(140)}{_NEEDS}",
            IMPLIED,
            phrases="not be |not suff|not enough|not adeq|not have|not generate|not provide|not believe|not expect"
            "|not anticipate|ly have|ly believe|ly expect|ly anticipate|not likely|not proj|not think|not forecast"
            "|insuff|inadeq|lack|unlikely",
            unless=r"\bwould\b(?<!that it would)(?<!that we would)(?<!resources would)|variable interest|\bvie\b"
            r"|\bentit(?:y|ies)\b|trust account",
            is_sweeping=True,
        ),
        Statement(
            "run runs. running exhaust deplet gone. last. lasts + cash. money funds liquidit",
            rf"\b(?:runs?|running) (?:out of|short of) {words(1)}{_MEANS}"
            rf"|{_MEANS} {words(5)}(?P<verb>runs? out\b|(?:will|to) be (?:exhausted|depleted|gone|used up)"
            rf"|(?:will )?(?:not last|is not expected to last|last only|only last)"
            rf"|lasts? (?:for )?(?:only |about |another |just ){{0,2}}{_FEW} (?:more )?(?:months|weeks))"
            rf"|\b(?:will|to) (?:exhaust|deplete) {OUR} {words(2)}{_MEANS}",
            IMPLIED,
            is_sweeping=True,
        ),
        Statement(
            f"only months + suffici enough fund. + {_MEANS_CUE}",
            rf"\b(?:(?:will|is|are|to) (?:be )?only (?:be )?{_ENOUGH}|ha(?:s|ve) only enough"
            rf"|(?:{_ENOUGH}|fund (?:our|its|planned|operations)){gap(80)}\b(?:only (?:into|through|until|for)"
            rf"|for (?:a minimum of |only |about |approximately |the next )"
            rf"{{0,3}}{_FEW} (?:more )?months|for less than (?:12|twelve) months))\b",
            IMPLIED,
            needs=r"operat|business|obligations|needs|months",
            unless=r"at least",
        ),
        Statement(
            f"need. needs must. require dependen depends + raise raising obtain secure addition new more."
            f" + {_MEANS_CUE} equity",
            rf"\b(?:(?:will )?(?:needs?|requires?)|must|(?:will )?ha(?:ve|s) to|will be required to) {ADVERB}(?:to )?"
            rf"(?:(?:raise|obtain|secure|find|seek) {words(3)}|(?:substantial |significant )?(?:additional|new|more"
            rf"|further) {words(3)})"
            rf"(?:capital|funds|funding|financing|money|cash|equity|liquidity)\b(?={gap(160)}(?:{_TO_GO_ON}))",
            IMPLIED,
            phrases="to raise|need to obtain|needs to obtain|required to obtain|have to obtain|to secure|to find"
            "|need to seek|must raise|must obtain|must secure|must find|must seek|need additional|needs additional"
            "|require additional|requires additional|substantial additional|significant additional|need more|need new"
            "|needs more|require further|need further",
        ),
        Statement(
            "continu + dependen depends continge + raise raising obtain financin capital funding",
            rf"(?:ability (?:of the company )?to continue|continuation|continu(?:ed|ing) (?:existence|operations?)"
            rf"|survival)\b{gap(70)}"
            rf"\b(?P<verb>(?:is|are|will be) (?:\w{{3,12}}ly )?(?:dependent|contingent)|depends) (?:up)?on{gap(140)}"
            r"\b(?:rais|obtain|secur|receiv|complet|additional|new)\w{0,3} (?:\w{1,12} ){0,6}(?:capital|financing"
            r"|fund)",
            IMPLIED,
        ),
        Statement(
            "unable able. + expect anticipa believe will. + obligati debts bills operatio",
            rf"\b(?:will (?:be unable|not be able)|(?:do|does) not expect to be able|expects? to be unable) to (?:meet"
            rf"|pay|satisfy|fund) {OUR} {words(2)}"
            r"(?:obligations|debts|bills|operations)",
            NAMED,
        ),
        Statement(
            "shortfal shortage crisis crunch runway less. + cash. liquidit"
            " + project expect anticipa forecast face. faces facing experien runway months",
            rf"\b(?:project(?:s|ed)?|expects?|anticipates?|forecasts?|faces?|(?:is|are) (?:facing|experiencing)) an? "
            rf"{words(1)}(?:cash|liquidity) (?:shortfall|shortage|crisis|crunch)"
            rf"|\bha(?:s|ve) (?:less than (?:12|twelve|{_FEW})|(?:only |about ){{1,2}}{_FEW}) months'? (?:of )?(?:cash"
            rf"|liquidity|runway)"
            rf"|\brunway (?:is|of) (?:less than (?:a year|one year|(?:12|twelve) months)|(?:only |about "
            rf"|less than )?{_FEW} months)",
            IMPLIED,
            phrases="shortfall|shortage|crisis|crunch|runway|months of|months cash|months' ",
            is_sweeping=True,
        ),
        Statement(
            f"enable allow required needed + {_MEANS_CUE} + fund. continue",
            rf"{_MEANS} {words(4)}(?P<verb>will not (?:enable|allow) {US} to (?:{_TO_GO_ON}))"
            rf"|\badditional (?:capital|funding|financing) (?:is|will be) (?:required|needed) (?:for {US} "
            rf"|in order )?to (?:{_TO_GO_ON})",
            IMPLIED,
            phrases="not enable|not allow|is required|be required|is needed|be needed",
        ),
        Statement(
            "need. needs must. require + raise obtain secure addition + capital funds funding financin",
            rf"\b(?:will need|needs?|must|will require|will be required) (?:to )?(?:raise|obtain|secure) {words(3)}"
            rf"(?:capital|funds|funding|financing)\b"
            rf"|\b(?:will require|requires|required|will need) (?:substantial |significant )?additional (?:capital"
            rf"|funds|funding|financing)\b(?! (?:exp|inv|spend))",
            IMPLIED,
            unless=r"acquisition|growth|expan|long-term|\bgrow\b",
            form=VAGUE,
        ),
        Statement(
            "dependen need. + financin funding capital + continu operat",
            rf"\b(?:is|are|be|remains?) dependent{gap(30)}\bon {words(3)}(?:financings?|funding|capital)\b{gap(80)}"
            rf"(?:{_TO_GO_ON})"
            rf"|(?:^|in order )to continue (?:as a going concern|operations), {words(2)}(?P<verb>will need)",
            IMPLIED,
            form=VAGUE,
        ),
        Statement(
            "absent without + financin capital funding + unable able.",
            rf"\b(?:absent|without) (?:additional|new|further) {words(3)}(?:financing|capital|funding), (?:we"
            rf"|the company) (?:will|may) (?:be unable|not be able) to (?:{_TO_GO_ON})",
            IMPLIED,
            form=VAGUE,
        ),
    ),
    unless=AS_LENDER,
    endings=(
        Statement(
            f"sufficie adequate enough + twelve. months year. + {_MEANS_CUE}",
            rf"\b(?:will be|is|are|ha(?:s|ve)) {_ENOUGH}{gap(200)}\b(?:at least|next|than) {words(2)}(?:12|twelve"
            rf"|one year|1[3-9]|24)\b",
            IMPLIED,
            unless=r"\bnot\b|doubt",
            is_sweeping=True,
            is_routine=True,
        ),
    ),
    hints=("dependen depends + financin funding + continu",),
    also_ended_with=("restructuring",),
    is_one_matter=True,
    looks_ahead=True,
    needs_clause=True,
    grave=True,
)
