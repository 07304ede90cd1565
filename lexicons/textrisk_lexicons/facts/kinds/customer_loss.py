"""The company lost a major customer or contract."""

from textrisk_lexicons.facts.wording import IMPLIED, NAMED, NOUN, OUR, TOWARDS, US, Kind, Statement, gap, words

_MAJOR = r"(?:largest|biggest|major|significant|key|principal|primary|main|top|large|important|anchor)"
_CUSTOMER = r"(?:customers?|clients?|contracts?|accounts?\b(?! rec| pay)|distributors?|tenants?)"
_LEFT = (
    r"(?:terminated|cancell?ed|ended(?= (?:its|their|our|the) )|did not renew|left\b|walked away"
    r"|(?:stopped|ceased) (?:buying|ordering|purchasing|using)|moved (?:its|their) business"
    r"|(?:will|would) (?:not (?:be )?(?:renew|extend)|no longer (?:buy|purchase)|terminate|stop|cease|discontinue|end"
    r"|(?:move|be moving) (?:its|their) business)"
    r"|(?:decided|elected|chose|intends?|intention|intent|decision) (?:not to (?:renew|extend)|to (?:terminate|end"
    r"|move|stop|discontinue|in-?source)))"
)

KIND = Kind(
    "Major customer lost",
    170,
    (
        Statement(
            "lost + customer client contract account distribu tenant revenue sales business",
            rf"\blost (?:{words(5)}{_MAJOR} {words(2)}{_CUSTOMER}|{words(4)}{_CUSTOMER}{gap(80)}(?:\d\d(?:\.\d)? ?%"
            rf"|percent|\$)"
            rf"|{words(2)}(?:\d\d(?:\.\d)? ?(?:%|percent)|half|a third|most) of {words(3)}(?:revenues?|sales|business)"
            rf"|(?:the|our|its) {words(3)}contract)",
            NAMED,
        ),
        Statement(
            "loss. terminat expirati cancella non + customer client contract"
            " + due result reflect because attribut followin driven offset",
            rf"\b(?:due (?:\w{{3,12}}ly )?to|result(?:ed|ing)? (?:\w{{3,12}}ly )?(?:of|from)|reflect(?:s|ed|ing)"
            rf"|because of|attributable to|following|driven by|offset by)"
            rf"\b{gap(70)}\b(?:loss|non-?renewal|termination|cancellation) of (?:an?|one|two|our|its"
            rf"|the) {words(3)}{_MAJOR} {words(2)}{_CUSTOMER}",
            IMPLIED,
            phrases="loss of|renewal of|termination of|cancellation of",
        ),
        Statement(
            "customer client distribu + largest biggest major signific key principal primary main. top large account"
            " represent"
            " + terminat cancel ended renew left. walked end stop move moving longer cease disconti extend",
            rf"(?:\b{_MAJOR} {words(2)}(?:customers?|clients?|distributors?)|(?:customer|client),? (?:that"
            rf"|which) (?:accounted|represented))\b{gap(140)}"
            rf"\b(?P<verb>(?:(?:notified|informed|told|advised) {US}{gap(40)})?{_LEFT})",
            TOWARDS,
            phrases="terminat|cancel|ended its|ended their|ended our|ended the|renew|left|walked|stop|ceas|move|moving"
            "|longer|discontinue|source|will end|would end|to end|to move|not extend|not to",
        ),
        Statement(
            "contract + renew terminated cancel selected awarded + largest biggest major main. revenue terminated"
            " cancelled",
            rf"\b(?:did not renew|terminated|cancell?ed) {OUR} {_MAJOR} {words(1)}contract"
            rf"|\b(?:{_MAJOR} {words(3)}contract|our contract with {words(4)}\S{{1,20}}) (?P<verb>was (?:awarded to "
            rf"(?:a competitor|another)|terminated|cancell?ed|not renewed))"
            rf"|\b(?:was|were) not (?:selected|awarded)\b{gap(60)}contract (?:that|which) (?:provided|accounted"
            rf"|represented)",
            TOWARDS,
            phrases="not renew|terminated|cancel|awarded|not selected",
        ),
        Statement(
            "loss. lost. + customer client contract",
            rf"\bloss of (?:{words(4)}(?:customer|client|contract)\b|{words(2)}{_MAJOR} {words(1)}(?:customers|clients"
            rf"|contracts)|{words(1)}business (?:at|with|from) {words(2)}customers?)"
            rf"(?! (?:confidence|data|information|deposits|relationships?))|\bthe {words(2)}lost {words(2)}(?:customer"
            rf"|client|contract)",
            IMPLIED,
            phrases="loss of|lost ",
            unless=r"\bloss of \$|\bcould\b|customer (?:accounts|base)",
            form=NOUN,
        ),
    ),
    # A note on the concentration of sales names large customers, and loses none.
    unless=r"\beach (?:accounted for|represented) (?:more than|over|at least) (?:10|ten) ?(?:%|percent)",
    hints=("notified informed + cancel terminat renew source + customer contract client",),
    amount_near=r"revenue|sales",
)
