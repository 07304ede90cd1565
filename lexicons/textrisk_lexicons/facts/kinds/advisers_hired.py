"""The company has hired advisers, or is reviewing alternatives, to deal with its debt or its liquidity."""

from textrisk_lexicons.facts.wording import (
    ADVERB,
    IMPLIED,
    IS,
    NAMED,
    OUR,
    TOWARDS,
    VAGUE,
    WEIGHING_BANKRUPTCY,
    Kind,
    Statement,
    gap,
    words,
)

_TROUBLE = (
    r"(?:capital structure|balance sheet|liquidity|indebtedness|\bdebts?\b|maturit(?:y|ies)|deleverag|recapitaliz"
    r"|liability management"
    r"|restructuring of (?:our|its|the) (?:\w{3,12} )?(?:notes|bonds|loans?|obligations)"
    r"|restructure (?:our|its|the)|chapter 11|bankruptcy|(?:financial|debt|court|possible|potential) restructuring"
    r"|restructuring (?:advis|alternatives|options|counsel)"
    r"|(?:talks|discussions|negotiations) with (?:\w{1,12} ){0,2}(?:lenders|creditors|\w{0,4}holders))"
)
_TROUBLE_CUE = (
    "structure sheet liquidit indebted debt maturit delevera recapita liability chapter bankrupt restruct lender"
    " creditor turnarou"
)

KIND = Kind(
    "Advisers hired over debt",
    70,
    (
        Statement(
            f"engaged retained hired appointed named working brought tapped"
            f" + advis counsel banker lawyers firm assist help officer investme options alternat"
            f" + {_TROUBLE_CUE}",
            rf"\b(?:engaged(?! in)|retained(?! earn)|hired|appointed|named(?= a chief| .{{0,40}}restructuring officer)"
            rf"|brought in|tapped|working with)\b"
            rf"(?:{gap(120)}\b(?:advis[eo]rs?|advisory|counsel|bankers?|investment bank|lawyers|firms?"
            rf"|to (?:advise|assist|help))\b{gap(200)}{_TROUBLE}"
            rf"|{gap(60)}(?:restructuring|turnaround) (?:advis|officer|counsel|firm|consult|lawyers|specialist)"
            r"| bankruptcy (?:counsel|lawyers|advis[eo]rs)(?=\.)"
            rf"|{gap(60)}\bto (?:explore|evaluate|review) {words(1)}(?:options|alternatives) "
            rf"for {OUR} (?:debt|capital str))",
            NAMED,
            unless=r"\bvaluation|fair value|\btax|compensation|offering|placement agent|underwrit",
        ),
        Statement(
            f"alternat options + evaluat explor review consider assess analyz pursu weigh + {_TROUBLE_CUE}",
            rf"\b(?:(?:is|are|been|began|begun) {ADVERB}(?:in the process of )?(?:evaluat|explor|review|consider"
            rf"|assess|analyz|pursu|weigh)ing"
            rf"|continues? to (?:evaluate|explore|review)|(?:initiated|commenced|launched|began) a {words(2)}(?:review"
            rf"|process)|formed a {words(1)}committee to)\b"
            rf"{gap(80)}\b(?:alternatives|options)\b{gap(120)}"
            rf"(?:\b(?:address|restructur\w{{1,3}}|(?<=restructuring alternatives )for|deal with|deleverage|reduce"
            rf"|improve) (?:of )?{OUR} {words(3)}(?:capital structure|liquidity|indebtedness|debt|maturities"
            rf"|balance sheet)"
            r"|capital structure and (?:\w{3,9} )?(?:debt|liquidity)|chapter 11|bankruptcy|(?:financial|debt"
            r"|court) restructuring)",
            NAMED,
        ),
        Statement(
            f"engaged retained hired + advis + {_TROUBLE_CUE}",
            rf"\badvis[eo]rs? (?P<verb>(?:was|were|ha(?:s|ve) been) (?:engaged|retained|hired))\b{gap(160)}{_TROUBLE}",
            IMPLIED,
        ),
        Statement(
            f"engaged retained hired + advise. + {_TROUBLE_CUE}",
            rf"\b(?:was|were|ha(?:s|ve) been) (?:engaged|retained|hired) to advise (?:us|the company) on {gap(60)}"
            rf"{_TROUBLE}",
            TOWARDS,
            unless=r"offering|\btax",
        ),
        Statement("chapter bankrupt + consider contempl evaluati explorin weighing", WEIGHING_BANKRUPTCY, NAMED),
        Statement(
            "advis + liabilit + manageme",
            rf"(?<=advis[eo]rs, ){IS}(?:evaluat|explor|consider)ing {words(2)}liability management",
            NAMED,
        ),
        Statement(
            "engaged retained hired + advis + alternat",
            rf"\b(?:engaged|retained|hired) {words(2)}(?:legal and financial|financial and legal) advis[eo]rs\b"
            rf"{gap(160)}\balternatives",
            NAMED,
            unless=r"holder value|\bsale\b|merger|proposal|spin|separation",
            form=VAGUE,
        ),
    ),
    unless=r"\bborrowers\b|portfolio",
    also_ended_with=("restructuring",),
    is_one_matter=True,
    needs_clause=True,
    grave=True,
)
