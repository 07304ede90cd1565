"""The company has recurring losses or negative operating cash flow."""

from textrisk_lexicons.facts.wording import ADVERB, IMPLIED, NAMED, NOUN, Kind, Statement, gap, words

_LOSSES = (
    r"(?:(?:net|operating|significant|substantial|accumulated|recurring|continuing|continued|cumulative"
    r"|and) ){0,4}losses"
)

KIND = Kind(
    "Recurring losses or cash burn",
    230,
    (
        Statement(
            "losses + recurrin history inceptio incorpor continu consecut each. every years signific substant incurred",
            rf"\b(?:(?:incurred|suffered|experienced|sustained|reported|generated|had|has|have|posted) {words(2)}"
            rf"(?:recurring|continuing|continued|repeated) {_LOSSES}"
            rf"|ha(?:s|ve) (?:had )?a {words(1)}history of {_LOSSES}"
            rf"|(?:ha(?:s|ve) {ADVERB}(?:incurred|suffered|experienced|sustained|generated)|continues? to (?:incur"
            rf"|experience|generate)) {_LOSSES}(?! on| related| from (?!operations))"
            rf"|(?:incurred|suffered|experienced|reported|had|has|have|posted) {words(4)}{_LOSSES}{gap(90)}(?:(?:since"
            rf"|from) (?:our |its )?(?:inception|incorporation)|past \w{{3,5}} years|in each|every|consecutive"
            rf"|years ended|recent years))"
            rf"|(?:our|'s| s|its|the|include|of|and|past) (?:recent )?"
            rf"(?:recurring|history of(?: incurring)?|continuing) {_LOSSES}",
            IMPLIED,
            phrases="recurring|history of|continuing losses|continued losses|continuing net|continuing operating"
            "|continued net|continued operating|repeated|inception|incorporation|in each|every|consecutive|years"
            "|d losses|d net losses|d operating losses|d significant|d substantial|d accumulated|d cumulative|to incur"
            "|to experience|to generate",
            unless=r"credit losses|loan losses|catastroph|unrealized|carry-?forward|hurricane",
        ),
        Statement(
            "loss. losses + inceptio respecti + inceptio incurred had reported",
            rf"(?<=inception, )(?:we|the company) (?P<verb>ha(?:s|ve)) {words(2)}an? (?:net|operating) loss"
            r"|\b(?:incurred|had|reported) (?:net|operating) losses of \$[^;]{1,30} and "
            r"\$[^;]{1,120}respectively",
            NAMED,
            phrases="inception|losses of $",
            unless=r"carry-?forward|hedg|derivative|\btax|securities|investment|swap|currency|\bsales? of",
        ),
        Statement(
            "negative + cash. + sustaine experien suffered had",
            r"\b(?:sustained|had|experienced?|suffered|experiencing) negative cash flows?\b(?! from (?:invest|financ))"
            r"|\bthe negative cash flows? we have",
            IMPLIED,
        ),
        Statement(
            "negative + cash. + operat",
            rf"\b(?:incurred|suffered|experienced|experiencing|generated|had|has|have|reported"
            rf"|continues? to)\b{gap(90)}"
            r"\bnegative (?:operating cash flows?|cash flows? from (?:our |its )?operat)"
            rf"|\b(?:operating cash flows?|cash flows? from operat\w{{3,4}}(?: activities)?) {words(4)}(?:was|were"
            rf"|has been|remained|turned) negative",
            IMPLIED,
        ),
        Statement(
            "used. consumed + cash. + operating operations",
            rf"\bcash (?:flows? )?(?:used|consumed) (?:in|by|for) (?:our |continuing )?operat(?:ing activities"
            rf"|ions){gap(90)}\b(?P<verb>was|were|of|totaled|increased|decreased|amounted)\b"
            rf"|(?:\bused {words(6)}(?:in|for|to fund)|\bused \$\S{{1,12}} {words(3)}from|\bcash was used (?:by|in)) "
            rf"(?:our |its |the company's )?operat(?:ing activities|ions)\b(?<!cash used in operating activities)"
            rf"|\b(?:operating activities(?: (?:in|for|during) {words(6)}\d{{4}})?|operations) (?:used|consumed)\b",
            IMPLIED,
            needs=r"[$€£]",
            unless=r"^(?!.{0,60}used).{0,60}discontinued|operating activities (?:of|from) discontinued"
            r"|^(?:net )?cash (?:flows? )?provided by|\(used",
        ),
        Statement(
            "used. + operating + expect rate.",
            r"\bexpects? (?:that )?(?:net )?cash (?:flows? )?used in operating activities"
            r"|(?:our|its|'s) rate of cash used in operating",
            IMPLIED,
            unless=r"discontinued|\b(?:may|could)\b",
        ),
        Statement("never + profit.", r"\bha(?:s|ve) never (?:made|earned|turned) a profit", NAMED),
        Statement("burning + month quarter year.", r"\b(?:is|are|been) burning (?:through |about ){0,2}[$€£]", NAMED),
        Statement(
            "burn burning burned losing lose. lost. profitab positive + cash. money never yet since",
            rf"\b(?:burn(?:ed|ing|t)(?: through)? {words(5)}cash|(?:is|are|been|keeps?) (?:still )?losing money"
            rf"|continues? to lose money|lost money {words(2)}(?:every|each|years|quarters)"
            r"|ha(?:s|ve) not been profitable since"
            r"|ha(?:s|ve) (?:never|not yet) been profitable|ha(?:s|ve) (?:not|never) (?:yet )?generated positive "
            r"(?:operating )?cash flow)",
            NAMED,
        ),
        Statement(
            "used. negative + cash. + operating operations",
            r"\bcash (?:flows? )?used (?:in|by|for) operat(?:ing activities|ions)|\bnegative (?:operating cash flows?"
            r"|cash flows? from operat)",
            IMPLIED,
            unless=r"discontinued|^.{0,30}provided by|\(used|reconcile|impairment indicators|triggering",
            form=NOUN,
        ),
    ),
    unless=r"\(used (?:in|for)\)|of (?:the )?discontinued|prior to",
    hints=("loss. losses + deficit inceptio",),
    amount_near=r"\bused\b|negative|burn",
    is_one_matter=True,
)
