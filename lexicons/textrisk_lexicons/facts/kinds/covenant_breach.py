"""The company broke a debt covenant, or had a breach waived."""

from textrisk_lexicons.facts.wording import (
    ADVERB,
    ALLEGED,
    AS_LENDER,
    CREDITORS,
    DEBT,
    IMPLIED,
    INSTRUMENTS,
    IS,
    NAMED,
    NON_RECOURSE,
    NOUN,
    OUR,
    THE,
    TOWARDS,
    VAGUE,
    Kind,
    Statement,
    gap,
    words,
)

_TEST = r"(?:covenant|\bratios?\b|net worth|(?:leverage|coverage|ebitda|liquidity) (?:test|requirement|limit))"
_TEST_CUE = "covenant ratio. ratios worth leverage coverage ebitda liquidit"
_OF_DEBT = rf"covenant|{DEBT}|{CREDITORS}"

KIND = Kind(
    "Covenant breach or waiver",
    40,
    (
        Statement(
            f"{_TEST_CUE} + not out violat breach default non noncompl tripped broke failed unable missed fell",
            rf"(?:{IS}(?:not {ADVERB}in (?:full )?compliance|no[tn][ -]compliant|out of compliance"
            rf"|no longer in compliance"
            r"|in (?:technical )?(?:violation|breach|default|non-?compliance))"
            r"|\b(?:violated|breached|tripped|broken?(?! even)|missed|fell (?:out of compliance|short of)"
            r"|failed(?= the| our| its))\b"
            r"|\b(?:did not|failed to|(?:was|were|been) (?:unable|not able) to|defaulted (?=on|under)"
            r"|(?:has|have|had) not) ?(?:meet|met|comply|complied|satisfy|satisfied|maintain(?:ed)?|achieve|on"
            r"|under)\b)"
            rf"(?={gap(160)}{_TEST})",
            NAMED,
            phrases="not in |ly in compl|t compliant|n-compliant|out of compl|longer in|violated|breached|in violation"
            "|in breach|in default|in technical|in non|defaulted|tripped|broke|missed|fell|failed|not meet|not met"
            "|able to|not compl|not satisf|not maintain|not achieve|n compliant",
            needs=rf"{_OF_DEBT}|in default of|financial ratios|(?:coverage|leverage) ratio",
        ),
        Statement(
            "except + covenant",
            rf"{IS}in compliance with {gap(80)}covenants{gap(60)}\b(?:except|with the exception of)\b"
            rf"(?! as| that| where){gap(80)}(?:{_TEST}|requirement)",
            NAMED,
        ),
        Statement(
            "covenant + breached violated met satisfie complied occurred",
            r"\bcovenants? (?:(?:under|in|of) \S{2,9} (?:\w{3,9} ){1,3})?(?P<verb>was|were|had been|ha(?:s|ve) been) "
            r"(?:breached|violated|not (?:met|satisfied|complied with))"
            rf"|\b(?:breach|violation) of {words(4)}covenants? (?:has )?occurred",
            IMPLIED,
            unless=AS_LENDER,
        ),
        Statement(
            "exceeded below above short + maximum minimum limit. + ratio. worth leverage",
            r"\b(?:exceeded|(?:was|fell) (?:above|below|short of)) the (?:maximum|minimum|limit)\b",
            IMPLIED,
            needs=rf"(?:(?:permitted|allowed|required) (?:by|under)|limit in|leverage ratio under) {words(4)}(?:{DEBT}"
            rf"|covenant)",
            unless=r"exceeded the minimum|below the maximum|incur|restricted payment|dividend",
        ),
        Statement(
            "waive + complian noncompl violat default breach covenant ratio.",
            rf"\b(?:obtained|received|granted|secured|provided(?! that| for))\b {gap(40)}\bwaivers?\b"
            r"|(?<!be )(?<!or )(?<!unless )\bwaived\b|\bagreed to waive\b"
            rf"|\b(?:amended|amendments?|entered into)\b{gap(200)}\bwaiv(?:e|es|ing) {words(4)}(?:non-?compliance"
            rf"|defaults?|violations?)",
            TOWARDS,
            needs=r"^(?=.{0,1800}(?:covenant|ratios?\b|net worth|failure to timely|violation|compliance by"
            r"|lenders? (?:has |have )?waived th\w{1,3} breach)).{0,1800}"
            r"(?:complian|violat|default|breach|financial covenant|(?:for the|from certain) covenant|ratio\b)",
            unless=r"\b(?:we|company) (?:has |have )?(?:granted|provided|waived|agreed to waive)"
            r"|in compliance with,? or\b|\bto permit\b|waived the financial covenants? for the \w{5,6} (?:and|through)"
            r"|would have (?:complied|been in compliance)(?<!not have been in compliance)",
        ),
        Statement(
            "covenant + violatio breach default noncompl non",
            rf"\b(?:result of|due to|because of|caused|resulted in) (?:(?:the|our|its|these|this) {words(2)})?"
            rf"(?:covenant (?:violation|breach|default)|(?:(?:violation|breach)s? of|non-?compliance with) "
            rf"{words(4)}covenant)",
            IMPLIED,
            unless=AS_LENDER,
        ),
        Statement(
            "complian technica terms + not default breached violated + credit loan indentur bonds",
            rf"{IS}(?:not in compliance with (?:the |certain )?(?:terms|provisions) of|not in full compliance with"
            rf"|in technical default (?:under|of|on)) {words(4)}(?:(?:credit|loan) (?:agreement|facilit)|indenture)"
            rf"|\b(?:breached|violated) the terms of {OUR} {words(1)}(?:loans?|credit (?:agreement|facilit)|bonds)",
            NAMED,
        ),
        Statement(
            "absent without + waiver + complian violat breach",
            r"\b(?:absent|without) (?:the|this|these|such) waivers?, (?:we|the company) would "
            r"(?:not have been in compliance|have (?:violated|breached))",
            IMPLIED,
        ),
        Statement(
            "waiver + obtained received seeking + lender bank covenant default",
            rf"\b(?:obtained|received|seeking) {words(4)}waivers? (?:from {words(2)}(?:banks?|lenders?) )?(?:of|for"
            rf"|with respect) ?{words(7)}(?:covenants?|defaults?|thereto)",
            NAMED,
            unless=r"\bto (?:permit|allow)\b|in compliance with,? or\b",
            form=VAGUE,
        ),
        Statement(
            "covenant + violatio breach noncompl non",
            rf"{THE}{words(2)}(?:covenant (?:violations?|breach(?:es)?)|(?:violations?|breach(?:es)?|non-?compliance) "
            rf"(?:of|with) {words(4)}covenants?)",
            IMPLIED,
            unless=rf"{AS_LENDER}|customary|events of default",
            form=NOUN,
        ),
        Statement(
            "waiver + lender bank default + granted obtain extend existing",
            r"\bwaivers? (?:granted by|from) (?:our|the|its) (?:company's )?(?:lenders?|banks?)"
            r"|\bwaiver of (?:\w{3,8} ){0,2}(?:events of )?defaults?",
            IMPLIED,
            unless=r"\bto (?:permit|allow)\b|consent|collateral",
            form=NOUN,
        ),
    ),
    unless=rf"risk-based|regulatory capital|covenants? not to|non-?compet|good faith and fair|implied covenant"
    rf"|{ALLEGED}|lawsuit"
    rf"|representations|restrictive covenants? (?:in|of) (?:his|her|their)|{NON_RECOURSE}",
    endings=(
        Statement(
            "cured regained longer back. + covenant breach violatio complian",
            rf"\b(?:covenant default|breach|violation|non-?compliance)s? {gap(40)}\b(?P<verb>was|were"
            rf"|ha(?:s|ve) (?:since )?been) {ADVERB}cured"
            rf"|\bcured (?:the|this|these|all|such) {words(3)}(?:covenant default|breach|violation|non-?compliance)"
            rf"|\b(?:is|are) no longer in breach|\b(?:regained|back in) compliance{gap(60)}covenant",
            IMPLIED,
        ),
        Statement(
            "cured ceased longer + default",
            rf"\bdefaults? {gap(40)}\b(?P<verb>was|were|ha(?:s|ve) (?:since )?been) {ADVERB}cured"
            rf"|\bcured (?:the|this|these|all|such) {words(3)}default|\b(?:ceased to be"
            rf"|(?:is|are) no longer) in default",
            IMPLIED,
            is_routine=True,
        ),
        Statement(
            "covenant + repaid terminated + but subsequ since later",
            rf"\b(?:but|subsequently|since|later) {words(2)}(?P<verb>repaid (?:and terminated|in full)|terminated"
            rf"|repaid {words(3)}in full)",
            IMPLIED,
        ),
    ),
    also_ended_with=("restructuring",),
    months_joined=9,
    marks=INSTRUMENTS,
    needs_clause=True,
    grave=True,
    hints=("covenant + waive violat breach noncompl non",),
)
