"""The company has hired advisers, or is reviewing alternatives, to deal with its debt or its liquidity."""

from textrisk_lexicons.facts.wording import ADVERB, IMPLIED, NAMED, OUR, Kind, Statement, gap, words

_TROUBLE = (
    r"(?:capital structure|balance sheet|liquidity|indebtedness|\bdebts?\b|maturit(?:y|ies)|deleverag|recapitaliz|liability management"
    r"|restructure (?:our|its|the)|chapter 11|bankruptcy|(?:financial|debt|court|possible|potential) restructuring|restructuring (?:advis|alternatives|options|counsel)"
    r"|(?:talks|discussions|negotiations) with (?:\w{1,12} ){0,2}(?:lenders|creditors|\w{0,4}holders))"
)
_TROUBLE_CUE = "structure sheet liquidit indebted debt maturit delevera recapita liability chapter bankrupt restruct lender creditor turnarou"

KIND = Kind(
    "Advisers hired over debt",
    70,
    (
        Statement(
            f"engaged retained hired appointed working brought tapped + advis counsel banker lawyers firm assist help officer investme + {_TROUBLE_CUE}",
            rf"\b(?:engaged(?! in)|retained(?! earn)|hired|appointed|brought in|tapped|working with)\b"
            rf"(?:{gap(120)}\b(?:advis[eo]rs?|advisory|counsel|bankers?|investment bank|lawyers|firms?|to (?:advise|assist|help))\b{gap(200)}{_TROUBLE}"
            rf"|{gap(60)}(?:restructuring|turnaround) (?:advis|officer|counsel|firm|consult|lawyers|specialist))",
            NAMED,
            unless=r"\bvaluation|fair value|\btax|compensation|offering|placement agent|underwrit",
        ),
        Statement(
            f"alternat options + evaluat explor review consider assess analyz pursu weigh + {_TROUBLE_CUE}",
            rf"\b(?:(?:is|are|been|began|begun) {ADVERB}(?:in the process of )?(?:evaluat|explor|review|consider|assess|analyz|pursu|weigh)ing"
            rf"|continues? to (?:evaluate|explore|review)|(?:initiated|commenced|launched|began) a {words(2)}(?:review|process)|formed a {words(1)}committee to)\b"
            rf"{gap(80)}\b(?:alternatives|options)\b{gap(120)}"
            rf"(?:\b(?:address|restructur\w{{1,3}}|(?<=restructuring alternatives )for|deal with|deleverage|reduce|improve) (?:of )?{OUR} {words(3)}(?:capital structure|liquidity|indebtedness|debt|maturities|balance sheet)"
            r"|chapter 11|bankruptcy|(?:financial|debt|court) restructuring)",
            NAMED,
        ),
        Statement(
            f"engaged retained hired + advis + {_TROUBLE_CUE}",
            rf"\badvis[eo]rs? (?P<verb>(?:was|were|ha(?:s|ve) been) (?:engaged|retained|hired))\b{gap(160)}{_TROUBLE}",
            IMPLIED,
        ),
    ),
    unless=r"\bborrowers\b|portfolio",
    also_ended_with=("restructuring",),
    is_one_matter=True,
    needs_clause=True,
    grave=True,
)
