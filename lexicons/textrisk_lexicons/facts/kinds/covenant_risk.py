"""The company expects to breach a debt covenant, or had its covenants loosened or suspended for relief."""

from textrisk_lexicons.facts.wording import (
    ADVERB,
    ALLEGED,
    AS_LENDER,
    DEFINITE,
    EXPECTS,
    IMPLIED,
    NAMED,
    NON_RECOURSE,
    OUR,
    TOWARDS,
    VAGUE,
    Kind,
    Statement,
    gap,
    words,
)

_TEST = r"(?:covenant|financial ratios|(?:leverage|coverage|ebitda|capitalization) (?:ratio|test))"
_TEST_CUE = "covenant leverage coverage ratios"
_COMPLY = r"(?:(?:be|remain|stay|maintain) (?:in )?complian(?:ce|t)|comply|meet|satisfy|achieve|pass)"
_BREACH = (
    rf"(?:(?:not|not be able to|be unable to|fail to) {_COMPLY}|breach|break|violate|trip|miss(?= the| our| its)"
    rf"|fail(?= the| our| its)"
    rf"|exceed the maximum"
    r"|(?:be|fall) (?:in (?:breach|violation|default|non-?compliance)|out of compliance|non-?compliant))"
)
_LIKELY = r"(?:(?:highly |very |reasonably )?(?:probable|likely)|more likely than not)"

KIND = Kind(
    "Covenant at risk, or relief",
    50,
    (
        Statement(
            f"{_TEST_CUE} + expect anticipa believe project forecast estimate foresee think probabl likely unlikely"
            f" will. indicat going"
            " + not unable fail breach break violat trip. miss. exceed out default unlikely non noncompl",
            rf"(?:(?:{EXPECTS}|\b(?:indicates?|shows?|concluded|determined|warned|said|is {_LIKELY}))(?: that)?,?"
            rf"{gap(70)}"
            rf"\b(?:will|would|to|(?:is|are) (?:likely|going) to) {ADVERB}{_BREACH}"
            rf"|\b(?:do|does) not {ADVERB}{EXPECTS} {words(5)}(?:to|will|can|would|being) (?:be able to )?(?:{_COMPLY}"
            rf"|in compliance)"
            rf"|\b(?:is|are|appear(?:s|ed)) (?:unlikely|not (?:likely|expected|projected)) (?:that {words(2)}(?:will"
            rf"|would)|to) (?:be able to )?{_COMPLY}"
            rf"|\b(?:will|(?:is|are) (?:{_LIKELY}|expected|projected|forecast|going|on track) to) {ADVERB}{_BREACH}"
            rf"|\b(?:expect|anticipate|project|forecast|foresee)s? (?:a breach|a violation|breaching|violating"
            rf"|non-?compliance))"
            rf"\b{gap(140)}{_TEST}",
            IMPLIED,
            phrases="not be |not remain|not stay|not maintain|not comply|not meet|not satisfy|not pass|not achieve"
            "|unable to|fail|breach|break|violat|trip|miss "
            "|exceed the max|out of compl|in default|non-|noncompl|unlikely"
            "|not likely|not expect|not believe|not anticipate|not currently|not proj|not think|not forecast",
            unless=rf"(?:unlikely|not (?:\w{{3,12}}ly )?(?:expect|anticipate|believe)\w?) {words(6)}(?:breach|violate"
            rf"|fail|trip|exceed)",
        ),
        Statement(
            f"{_TEST_CUE} + relief relax loosen eased suspend holiday waive reset",
            rf"\b(?:amend(?:ed|ing)|obtained|received|negotiated|secured|entered into|agreed|granted|provide[sd]"
            rf"|executed|gave"
            rf"|won)\b{gap(200)}"
            rf"(?:covenant (?:relief|holiday|suspension)|(?:relief|holiday) (?:from|under|on|of|with respect to) "
            rf"{gap(50)}{_TEST}"
            rf"|\b(?:relax|loosen|ease|suspend|reset)(?:s|d|ed|t?ing)?\b (?:for {words(10)})?{words(8)}"
            rf"{_TEST})"
            rf"|\b(?:relaxed|loosened|eased|suspend(?:s|ed)|reset|waive[sd] (?:the )?testing of) {words(8)}{_TEST}"
            rf"|{_TEST}s? {words(3)}(?P<verb>was|were|are|is|ha(?:s|ve) been) (?:both )?{ADVERB}(?:relaxed|loosened"
            rf"|eased|suspended|reset)",
            IMPLIED,
            unless=r"investment[- ]grade|exemptive|acquisition|dividend|repurchase|\bwe (?:granted|provided|gave)",
        ),
        Statement(
            "amend + increas rais reduc lower + maximum minimum permitte",
            rf"\b(?:amended|entered into|amendments?)\b{gap(400)}\b(?:(?:increas|rais)\w{{1,3}} (?:the |our "
            rf"|its )?{words(2)}(?:maximum|permitted) {words(4)}(?:leverage|debt.to)"
            rf"|(?:reduc|lower)\w{{0,3}} (?:the|our|its) {words(2)}minimum {words(4)}(?:coverage|ebitda|net worth"
            rf"|ratios))",
            IMPLIED,
            unless=r"acquisition|merger|closing date",
        ),
        Statement(
            "covenant + project probable anticipa expected + violatio non noncompl breach",
            rf"\b(?:(?:is|are) projecting|the (?:projected|probable|anticipated|expected)) (?:future )?(?:violations?"
            rf"|non-?compliance|breach(?:es)?)\b{gap(60)}(?:covenant|loan agreement)",
            IMPLIED,
        ),
        Statement(
            f"{_TEST_CUE} + likely probable expect project anticipa + breach violatio exceed not",
            rf"\bcovenant (?:breach|violation|default) (?P<verb>is {_LIKELY})"
            rf"|\b(?:breach|violation) of {words(4)}covenants? is {_LIKELY}"
            rf"|{EXPECTS} that {OUR} {words(1)}leverage ratio will exceed the {words(1)}(?:allowed|permitted|limit"
            rf"|maximum)"
            rf"|covenants?, which (?:we|it) do(?:es)? not expect to {_COMPLY}",
            IMPLIED,
        ),
        Statement(
            f"{_TEST_CUE} + eliminat replace waive + amend",
            rf"\b(?:eliminate[sd]|replace[sd]|waive[sd]|amended{gap(160)}\bto (?:waive|defer)) {words(5)}"
            rf"{_TEST}{gap(80)}(?:\bfor the {words(3)}quarters"
            rf"|\bthrough |\buntil |relief period|liquidity)",
            IMPLIED,
            unless=r"investment[- ]grade|acquisition|had been breached",
        ),
        Statement(
            "covenant + risk. danger expect + breach violatin",
            rf"\b(?:is|are) {ADVERB}(?:at risk|in danger) of (?:breaching|violating) {words(4)}covenant"
            r"|\bexpects? a breach (?:by|in|at|next)\b",
            NAMED,
        ),
        Statement(
            f"{_TEST_CUE} + agreed + waive.",
            rf"\bagreed to waive {words(4)}{_TEST}s? (?:for the next|through|until) ",
            TOWARDS,
            unless=r"breach|violat|complian|default",
        ),
        Statement(
            "covenant + need. discussi negotiat seeking talks + amend waive relief adjust modif",
            rf"\b(?:(?:will|expects? to) need to (?:amend|obtain|seek)|(?:is|are) {ADVERB}(?:in (?:discussions"
            rf"|negotiations|talks)|discussing|negotiating|seeking))\b{gap(140)}covenant",
            NAMED,
            unless=r"acquisition|merger|to permit",
        ),
        Statement(
            "covenant + relief suspensi adjustme waiver + period",
            r"\bcovenant (?:relief|suspension|adjustment|waiver) period",
            IMPLIED,
            unless=r"acquisition",
            form=DEFINITE,
        ),
        Statement(
            "covenant + amend modif revis renegoti + flexibil liquidit adjust waive covid pandemic headroom room."
            " temporar",
            rf"\b(?:amend(?:ed|ments?)?|modified|revised|renegotiated)\b{gap(260)}\bcovenants?\b",
            IMPLIED,
            needs=r"headroom|flexibility under|(?:amend|modif|revis|renegotiat|adjust|chang|establish)\w{0,4} "
            r"(?:[\w']{1,12} ){0,4}(?:covenant|new ratios)",
            unless=r"acquisition|merger|tender|to permit|increased the size|liens|investments",
            form=VAGUE,
        ),
        Statement(
            "covenant + may might possible + not unable breached",
            r"\bit (?:is reasonably possible|appear(?:s|ed)) that (?:we|the company) (?:will|may|might) not "
            rf"(?:be able to )?{_COMPLY}{gap(80)}covenant",
            IMPLIED,
            form=VAGUE,
        ),
        Statement(
            f"{_TEST_CUE} + waive + through until beginnin",
            rf"{_TEST}s? (?P<verb>were|was|would be|are|have been) waived (?:through|until|beginning)",
            IMPLIED,
            unless=r"breach|violat|not in compliance|default",
            form=VAGUE,
        ),
        Statement(
            "amend + ratio. ratios + maximum minimum",
            rf"\bamended\b{gap(80)}\bto (?:modify|revise|adjust) the (?:maximum|minimum) {words(3)}ratio",
            IMPLIED,
            unless=r"acquisition|merger",
            form=VAGUE,
        ),
    ),
    unless=rf"master lease|no longer appl|exit from the|outside of the covenant|to permit the"
    rf"|qualified (?:transaction|acquisition)|{AS_LENDER}|{NON_RECOURSE}|{ALLEGED}",
    also_ended_with=("restructuring",),
    hints=("covenant + amend modif waive renegoti",),
    is_one_matter=True,
    needs_clause=True,
    grave=True,
)
