"""The company is closing sites, cutting staff or selling assets, to cut costs or raise cash."""

from textrisk_lexicons.facts.wording import ADVERB, DEFINITE, IMPLIED, NAMED, NOUN, Kind, Statement, gap, words

_SITES = (
    r"(?:stores?|plants?|facilit(?:y|ies)|factor(?:y|ies)|mills?|mines?|restaurants?|offices?|branch(?:es)?|locations?"
    r"|sites?"
    r"|cent(?:er|re)s?|warehouses?|shops?|clinics?|theatres?)\b"
)
_SITES_CUE = (
    "store plant facilit factor mill. mills mine. mines restaur office. offices branch location site center centre"
    " warehous shop clinic"
)
_STAFF = (
    r"(?:work ?force|head ?count|staff(?:ing)?|employees|positions|jobs|personnel|workers|people"
    r"|associates)\b"
)
_STAFF_CUE = "workforc force headcoun staff employee position jobs. personne workers people furlough"
_BEGAN = (
    r"(?:announced|implemented|initiated|approved|began|begun|commenced|undertook|undertaken|completed|adopted"
    r"|committed to|launched|executed|implementing|took|taken)"
)

KIND = Kind(
    "Closures, job cuts or asset sales",
    220,
    (
        Statement(
            f"closed close. closing closure shut idled ceased + {_SITES_CUE}",
            rf"\b(?:(?<!or )(?<!with )(?<!of )(?<!for )(?<!the )(?<!to )closed|shut(?: down)?|shuttered|idled"
            rf"|ceased (?:operations|production) at"
            rf"|(?:will|plans? to|decided to|decision to|expects? to|intends? to) {ADVERB}(?:close|shut)"
            rf"|(?:is|are) (?:closing|shutting)|{_BEGAN} {words(3)}(?:closure|closing|shutdown) of) (?!on )"
            rf"(?:[^ ;]{{1,20}} ){{0,6}}?{_SITES}",
            IMPLIED,
            unless=r"credit facilit|loan facilit|revolving|\bopened\b|temporar|hurricane|acquisition|sale of|offering",
        ),
        Statement(
            f"reduc cut cutting eliminat laid. lay laying layoff furlough terminated shed. let + {_STAFF_CUE} layoff",
            rf"\b(?:reduced|cut|eliminated|laid off|let go|furloughed|shed|(?:is|are) (?:reducing|cutting|eliminating"
            rf"|laying off)"
            rf"|(?:will|plans? to|decided to|expects? to|intends? to) (?:reduce|cut|eliminate|lay off)) {words(5)}"
            rf"{_STAFF}(?!'| comp)"
            rf"|\b{_BEGAN}\b{gap(100)}(?:reductions? (?:in|of) {words(3)}(?:force|{_STAFF})|{_STAFF} reductions?"
            rf"|layoffs|job cuts|(?:reduc(?:e|ing)|eliminat(?:e|ing)|cut) {words(4)}{_STAFF})"
            rf"|{_STAFF} (?P<verb>(?:were|have been|are expected to be) (?:eliminated|laid off))",
            IMPLIED,
            phrases="force|headcount|head count|staff|positions|jobs|job cuts|laid|lay|furlough|personnel|workers"
            "|let go|people|d employees|0 employees|our employees|of employees|its employees",
        ),
        Statement(
            "restruct reduction saving cutting + plan. plans program initiati actions measures"
            " + announced implemen initiated approved began begun commenc undert adopted committed launched",
            rf"\b{_BEGAN} {words(6)}(?:restructuring|cost[- ](?:reduction|savings?|cutting)) (?:plans?|programs?"
            rf"|initiatives?|actions|measures)",
            IMPLIED,
            unless=r"debt|chapter 11|creditors|previously announced",
        ),
        Statement(
            "exit. wind. winding + committed commence decided announced began winding + business operatio division",
            rf"\b(?:(?:committed|decided|announced (?:a plan|plans)) to (?:exit|wind down)|(?:is|are) winding down"
            rf"|{_BEGAN} (?:an?|the) wind-? ?down of) {words(7)}(?:\S{{1,20}} )?(?:business|operations|division)",
            NAMED,
        ),
        Statement(
            "sold. selling sell. pursuing divest + raise liquidit debt + asset business division propert",
            rf"\b(?:sold|(?:is|are) (?:selling|pursuing (?:asset sales|the sale of))|(?:plans?|intends?|decided"
            rf"|agreed) to (?:sell|divest)|divested)\b{gap(120)}"
            rf"\bto (?:raise (?:cash|money|funds)|(?:improve|increase|generate|bolster) {words(1)}liquidity"
            rf"|(?:reduce|pay down) {words(1)}debt)",
            NAMED,
        ),
        Statement(
            f"reductio layoff + {_STAFF_CUE} layoff",
            rf"\breductions? (?:in|of) {words(3)}(?:force|{_STAFF})(?! costs| expens)"
            rf"|(?:{_STAFF}|employee) reductions?|\blayoffs\b",
            IMPLIED,
            form=NOUN,
        ),
        Statement(
            f"closure closing consolid + {_SITES_CUE}",
            rf"\b(?:closures?|closing) of {gap(45)}\b{_SITES}|\b(?:store|plant|facility|office|branch|restaurant) "
            rf"(?:closures?|closings?|consolidations?)",
            IMPLIED,
            unless=r"credit facilit|loan facilit|revolving|temporar|hurricane|customer's",
            form=NOUN,
        ),
        Statement(
            "restruct severanc + charge cost. costs expense action activiti plan. plans program initiati efforts",
            r"\brestructuring(?:-related| and \w{4,10})? (?:charges?|costs|expenses?|provision|actions|activities"
            r"|plans?|programs?|initiatives?|efforts)\b|\bseverance (?:costs|charges?)",
            IMPLIED,
            unless=r"^\W{0,2}(?:see|refer)\b|debt restructuring|financial restructuring|chapter 11|non-gaap|\bexclud",
            form=NOUN,
        ),
        Statement(
            "restruct reductio + plan. program costs workforc force",
            r"\b(?:the|this|these|our) (?:restructuring (?:plan|program|costs)|(?:workforce reductions?"
            r"|reduction in (?:work)?force))\b",
            IMPLIED,
            phrases="the restructuring|this restructuring|our restructuring|force",
            unless=r"debt|chapter 11|creditors|previously announced",
            form=DEFINITE,
        ),
    ),
    hints=("exit. wind. + committed commence decided announced",),
    amount_near=r"(?:restructuring|severance|closure|exit) (?:charges?|costs|expenses?)",
    covers_subsidiaries=True,
    is_one_matter=True,
)
