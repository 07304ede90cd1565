"""The company extended its maturities, or repaid debt early at par or above."""

from textrisk_lexicons.facts.wording import (
    DEBT,
    DEBT_CUE,
    IMPLIED,
    INSTRUMENTS,
    NOUN,
    THE,
    TOWARDS,
    Kind,
    Statement,
    gap,
    words,
)

_EARLY = (
    r"(?:\bearly|ahead of|(?:prior to|before) (?:its |their )?(?:original )?maturity|premium|tender offer|prepayment"
    r"|scheduled maturity|proceeds|loss on)"
)

KIND = Kind(
    "Debt refinanced or repaid early",
    320,
    (
        Statement(
            f"extend extensio pushed + matur terminat expir term. + {DEBT_CUE} amend",
            rf"\b(?:extended(?: (?:our|the|its) credit \w{{8,9}} for \w{{3,5}} years)?|extending|extends|pushed (?:out"
            rf"|back)|(?:amend(?:ed|ing|ment)|entered into|restated|revised|modified){gap(200)}\bextend"
            rf"|agreed to extend) {words(5)}"
            rf"(?:maturit|termination date|expir|term\b)"
            rf"|\b(?:maturity|termination date|credit facility){gap(80)}\b(?P<verb>was|were|ha(?:s|ve) been) extended",
            TOWARDS,
            needs=rf"{DEBT}|maturity",
            unless=r"^(?!.{0,900}extend(?:ed|s)).{0,900}\b(?:options?|right) to|forbear|\blease",
        ),
        Statement(
            f"refinance replaced + {DEBT_CUE}",
            rf"\bre-?financed\b|\b(?:completed|closed) {words(3)}refinancing|\bused\b{gap(80)}\bto refinance"
            rf"|\breplaced(?:,[^,]{{1,40}},)? (?:our|its|the) {words(5)}(?:credit (?:facility|agreement)|revolver"
            rf"|term loan)",
            IMPLIED,
            unless=r"\b(?:be|is|are) (?:repaid or )?refinanced|preferred",
        ),
        Statement(
            f"redeemed redeem. prepaid prepay. repaid retired repurchas paid. extingui + {DEBT_CUE}"
            " + early prior ahead before redeemed redeem. prepaid prepay premium tender schedule proceeds loss.",
            rf"\b(?:redeemed|prepaid(?= \$| all| the| our| its| an? | approx| in full)|(?:used|applied){gap(120)}\bto "
            rf"(?:redeem|prepay))\b{gap(120)}(?<!see ){DEBT}"
            rf"|\b(?:repaid|retired|paid (?:off|down)|repurchased|extinguished)\b{gap(120)}{DEBT}(?={gap(160)}{_EARLY})"
            rf"|\bexercised (?:our|its) option to redeem{gap(60)}{DEBT}"
            rf"|{DEBT}{gap(60)}\b(?P<verb>was|were|ha(?:s|ve) been) (?:redeemed|prepaid|retired early)",
            IMPLIED,
            unless=r"\bat maturity|at a discount|\bgain\b|preferred|\bmatured|revolv.{0,80}proceeds",
        ),
        Statement(
            f"redempti redeem. renewed + {DEBT_CUE} + called notice premium renewed exercise",
            rf"\bcalled {words(6)}{DEBT} {words(3)}for redemption|\bissued {words(1)}(?:redemption notice"
            rf"|notice of redemption){gap(120)}{DEBT}|\bpaid {gap(40)}premium, to (?:retire|redeem){gap(80)}{DEBT}"
            rf"|\bexercise of (?:our|its) option to redeem{gap(120)}{DEBT}"
            rf"|\brenewed (?:our|its|the) {words(4)}(?:credit (?:facility|agreement|line)|line of credit|revolver)",
            IMPLIED,
            phrases="for redemption|redemption notice|notice of redemption|premium, to|option to redeem|renewed",
        ),
        Statement(
            f"proceeds + repay. retire repurchas pay paid. + {DEBT_CUE}",
            rf"\bused\b{gap(160)}\bto (?:\(\w\) )?(?:fully )?(?:repay|retire|repurchase|pay off)\b{gap(130)}"
            r"\b(?:term (?:loans?|debt|portion)|notes|bonds|debentures|(?:previous|prior|old|former) "
            r"(?:\w{3,9} )?credit|credit facility(?=, which was terminated))\b"
            rf"|\b(?:was|were) (?:paid off|repaid) with {words(1)}proceeds",
            IMPLIED,
            unless=r"\bat maturity|matured|maturing|common stock|shares",
        ),
        Statement(
            f"extingui redempti retireme prepayme refinanci tender + {DEBT_CUE} refinanci",
            rf"\b(?:loss(?:es)? (?:on|from) {words(2)}extinguishment|extinguishment (?:loss|costs)"
            rf"|early {words(1)}(?:extinguishment|retirement|redemption|repayment)"
            rf"|(?:redemption|prepayment|retirement|extinguishment) of {words(7)}{DEBT}|(?:{THE}|debt "
            rf"|loan )refinancing\b|make[- ]whole (?:redemption|premium)|debt (?:redemptions?|retirements?)"
            rf"|tender offer for {words(5)}{DEBT})",
            IMPLIED,
            unless=r"^(?!.{0,900}extinguishment loss).{0,900}(?<!deferred )\bgain|is defined as|includes costs"
            r"|preferred|\bexcludes|non-gaap|ebitda|(?<!redemption )option"
            r"|\bconver[st](?!ible)|\bexpect|\bintend",
            form=NOUN,
        ),
    ),
    unless=r"receivable(?! securit)|(?<!the )(?<!\")\bborrowers\b|portfolio compan|our loans|\binvestments? in",
    hints=(f"repaid repay. replace exchanged retired + {DEBT_CUE} + proceeds new due",),
    amount_near=r"redeem|prepa|repaid|refinanced|retired|repurchased|(?:redemption|retirement) of",
    marks=INSTRUMENTS,
    covers_subsidiaries=True,
    favourable=True,
)
