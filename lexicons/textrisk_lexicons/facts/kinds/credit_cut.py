"""The company's borrowing base or commitments were cut, or its credit line is all but fully drawn or closed to it."""

from textrisk_lexicons.facts.wording import (
    ADVERB,
    AS_LENDER,
    CREDITORS,
    IMPLIED,
    NOUN,
    TOWARDS,
    US,
    Kind,
    Statement,
    gap,
    words,
)

_LIMIT = (
    r"(?:borrowing base|(?:revolving |aggregate |total |lenders'? )?commitments?|credit (?:line|limit)s?"
    r"|lines? of credit"
    r"|borrowing capacity|credit available|size of the facility|maximum (?:borrowings?|availability|amount available)"
    r"|revolver)"
)
_LINE = (
    r"(?:credit (?:facility|facilities|agreement|line)|lines? of credit|revolv|\babl\b|borrowing base"
    r"|receivables (?:agreement|facility))"
)
_LINE_CUE = "credit revolv abl borrowin receivab"

KIND = Kind(
    "Credit line cut or used up",
    130,
    (
        Statement(
            f"reduc decreas lower cut cuts. + base. commitme line. lines limit. capacity maximum revolver facility"
            f" + {_LINE_CUE} lender bank amendmen",
            rf"\b(?:reduc(?:ed|es|ing)|decreas(?:ed|es|ing)|lower(?:ed|ing)|cut|(?<=to )(?:reduce|decrease))"
            rf" (?:the|our|its|their) {words(3)}{_LIMIT}"
            rf"|(?:{_LIMIT}|(?:credit facility|amount available)(?={gap(50)} reduced (?:from |to |by )\$)){gap(70)}\b"
            rf"(?P<verb>was|were|ha(?:s|ve) been) {ADVERB}(?:reduced|decreased|lowered|cut"
            rf"|redetermined{gap(40)}(?:down|lower))",
            IMPLIED,
            needs=rf"{_LINE}|{CREDITORS}|amendment",
            unless=r"sub-?limit that|commercial paper|voluntar|repayment|increases or|bridge|deposit|\belected"
            r"|at (?:our|the company's) request"
            r"|letters? of credit (?:\w{1,12} ){0,4}reduc|commitment fee|reduc\w{1,3} (?:\w{1,14} ){1,3}by (?:the "
            r"|any )?(?:outstanding )?letters",
        ),
        Statement(
            f"fully availab capacity unable longer drawn drew borrowed maxed frozen froze access + {_LINE_CUE}",
            rf"\b(?:fully (?:drawn|drew|utilized|borrowed)|maxed out|(?:drew|drawn|borrowed)(?: down)? "
            rf"(?:\$\S{{1,9}} \w{{7}}, which (?:was|represented) )?(?:substantially |nearly |almost )?"
            r"(?:all|the (?:full|entire|remaining))\b"
            rf"|(?:ha(?:s|ve|d)|there (?:is|was)) (?:no|little|minimal) {words(2)}(?:availability|borrowing capacity"
            rf"|amounts? available)"
            rf"|(?:(?:is|are|was|were|became) {ADVERB}(?:unable|not able|not permitted|no longer able) to"
            rf"|can no longer|cannot) (?:borrow|draw|sell receivables|access(?= (?:the|our|its) )"
            rf"|make (?:\w{{3,12}} )?borrowings)"
            rf"|(?:do|does|did) not have (?:access to|any {words(2)}(?:availability|borrowing capacity))"
            rf"|no longer ha(?:s|ve) access|lost access"
            rf"|(?<=agreement )(?:is|are) not available to {US}"
            r"|(?:froze|frozen) (?:our|its|the))",
            IMPLIED,
            phrases="fully dr|fully ut|fully bo|maxed|all of|all the|all rem|all av|the full|the entire|the remaining"
            "|s no |d no |e no |little|minimal|unable|not able|not permitted|cannot|not have|longer|lost access"
            "|not available|froz",
            needs=_LINE,
            unless=r"could have|\brepaid|^(?!.{0,900}(?:drawn \S{1,9} million revolving|revolver is)).{0,900}term loan"
            r"|assuming|pro forma|pricing|drawn basis",
        ),
        Statement(
            "terminated suspended cancelled canceled withdrew + lender bank + line. advances borrowin commitme",
            rf"\b(?:lenders?|banks?) {words(2)}(?P<verb>terminated|suspended|cancell?ed|withdrew) {words(3)}"
            rf"(?:lines? of credit|credit line|advances|borrowings|commitments)",
            TOWARDS,
        ),
        Statement(
            "deficien + borrowin + base.",
            rf"\b(?:resulted in|resulting in|created|had|ha(?:s|ve)) an? {words(2)}borrowing base deficiency",
            IMPLIED,
        ),
        Statement(
            f"only + availab + {_LINE_CUE}",
            rf"\bonly \$\S{{1,9}} (?:million )?{words(2)}availab{gap(50)}{_LINE}",
            IMPLIED,
        ),
        Statement(
            "reductio decrease + base. commitme + borrowin lender",
            rf"\b(?:reduction|decrease)s? (?:in|of|to) (?:the|our|its) {words(3)}(?:borrowing base|commitments)",
            IMPLIED,
            unless="deposit",
            form=NOUN,
        ),
    ),
    unless=AS_LENDER,
    also_ended_with=("restructuring",),
    hints=("borrowin + base. + redeterm deficien", f"availab + {_LINE_CUE} + remaining additional further"),
    amount_near=r"\bto(?: a maximum(?: amount)? of)?(?= \$)|\bdr[ae]w",
)
