"""The company missed a payment on its debt, is in default on it, had it accelerated, or has a forbearance."""

from textrisk_lexicons.facts.wording import (
    ADVERB,
    ALLEGED,
    AS_LENDER,
    CREDITORS,
    DEBT,
    DEFINITE,
    IMPLIED,
    INSTRUMENTS,
    IS,
    NAMED,
    NON_RECOURSE,
    OUR,
    THE,
    US,
    Kind,
    Statement,
    gap,
    words,
)

_OTHER_CONTRACT = r"default(?:ed)? (?:\w{1,12} ){1,5}(?:lease|licen[sc]e|supply|franchise|contract)"
# A default that the sentence puts down to something other than a payment.
_NOT_FOR_PAYMENT = (
    r"^(?!.{0,1800}(?:payment|\b(?:re)?pay\b|\bpaid\b)).{0,1800}"
    r"(?:covenant|technical|ratio\b|authorized shares|registration|timely file|going concern|delist)"
)
_OWN_NOTES = (
    r"\b(?:(?:convertible|promissory|senior|secured|subordinated|these|such|the|this|our|\d%|\d{4}) (?:notes?|bonds)"
    r"|(?:the|this) loan"
    r"|(?:notes?|loans?) payables?|debentures?|(?:our|the term|the company's) (?:\w{1,12} )?(?:loans?|debt))\b"
)
_PAYMENT = r"\b(?:interest|principal|coupon|maturity|notes?|loans?|debentures|bonds?|debt|installment|amortization)\b"
_OWED_TO_COMPANY = (
    rf"(?<!accounts )receivable|collect|accru(?:al|ing)|\binvest(?!or)|\bissuer|impair|\breserve|{AS_LENDER}"
)

KIND = Kind(
    "Missed payment or forbearance",
    10,
    (
        Statement(
            "pay paid repay repaid redeem. make. made + not failed unable"
            " + interest principal coupon maturity note loan debt debentur bond",
            r"\b(?:did not|(?:has|have) not|failed to|(?:was|were|been) (?:unable|not able) to|could not"
            r"|(?:elected|decided|determined|chosen?|opted) (?:not to|to not)) (?:timely )?"
            rf"(?:make|made|pay|paid|repay|repaid|redeem(?=.{{0,80}}matur))\b(?! any| cash| a determ| an? (?:decision"
            rf"|election)){gap(90)}{_PAYMENT}",
            NAMED,
            needs=r"\bdue\b(?! to| \d{4})|scheduled|required|grace period|maturity|matured|default|failed to|unable to"
            r"|could not|outstanding principal|coupon|owed|on time|installment"
            r"|\bnot paid (?:the )?(?:interest|principal) [^,]{1,60} since\b",
            unless=r"not (?:yet )?(?:required|due)|\b(?:no|none) (?:\w{1,12} ){0,3}(?:due|required)|nor were|prepa[yi]"
            r"|\bbecause\b(?!.{0,200}(?:cash|liquid|fund|unable|sufficient))"
            r"|contribution|(?:make|made|pay|paid)\b[^,]{0,80}dividend|in[- ]kind|\bpik\b|voluntary|optional"
            r"|excess cash|as permitted|\btax|prior to"
            r"|\brolled|\brefinanced",
            unless_after=NON_RECOURSE,
        ),
        Statement(
            "paid repaid repay. made unpaid + not unpaid unable + matur due",
            rf"\b(?:was|were|ha(?:s|ve)) not (?:been )?(?:paid|repaid|made) {words(3)}(?:(?:at|on|upon|by) (?:the "
            rf"|its )?"
            r"(?:maturity|due date)|when (?:it was )?due)"
            rf"|\b(?:matured|(?:became|fell|came|was|were) due)\b{gap(60)}\b(?:and|but) {words(2)}"
            r"(?:remains? unpaid|(?:is|are) (?:still )?unpaid|(?:has|have|was|were) not (?:yet )?(?:been )?(?:re)?paid"
            r"|(?:was|were) unable to (?:re)?pay)"
            rf"|(?<=at maturity, and )(?:it|they) remains? {words(2)}unpaid"
            rf"|\bpayments? {words(1)}due {gap(50)}(?P<verb>(?:was|were|ha(?:s|ve)) not (?:been )?(?:made|paid))",
            IMPLIED,
            needs=rf"{_PAYMENT}|owed",
            unless=rf"{_OWED_TO_COMPANY}|extend|\btax|dividend",
            unless_after=rf"{AS_LENDER}|{NON_RECOURSE}",
        ),
        Statement(
            "grace + interest coupon",
            r"\b(?:(?:elected|decided|chosen?|determined|opted) to (?:enter|use|utilize|exercise|take advantage of"
            r"|defer)|entered(?! into an? "
            rf"(?!\d|grace|thirty))|(?:is|are) (?:now |currently )?(?:in|using)){gap(120)}grace period",
            NAMED,
            unless=r"amendment|nasdaq|covenant",
        ),
        Statement(
            "failure payment + default",
            r"\b(?:constitute[sd]|resulted in|triggered|caused) an? (?:event of )?default",
            IMPLIED,
            needs=rf"(?:our|the company's) failure to (?:make|pay|repay){gap(60)}(?:interest|principal)"
            rf"|non-?payment of",
            unless=r"\b(?:any|will)\b",
        ),
        Statement(
            "default + occurred declared + pay paid. bank lender",
            r"\b(?:event of )?default (?P<verb>(?:has )?occurred) [^;]{0,80}because (?:we|the company) (?:did not"
            r"|failed to) pay"
            rf"|{CREDITORS} (?:has |have )?declared (?:a|an event of) default (?:on|under) {OUR} {words(2)}{DEBT}",
            IMPLIED,
            unless=_NOT_FOR_PAYMENT,
        ),
        Statement(
            "missed skipped arrears stopped suspended ceased behind withheld delinque"
            " + pay paym paying coupon interest servicing",
            rf"(?:\b(?:did not cure the missed|missed|skipped|withheld)\b|(?:{IS}{words(2)}|\bf[ae]ll(?:en)? )"
            rf"(?:in arrears|behind|delinquent) (?:on|with|in)){gap(70)}\b(?:payments?|coupon|debt)\b"
            r"|\b(?:stopped|suspended|ceased) (?:making |paying |servicing |all |the ){0,2}(?:payments? (?:of|on) )?"
            r"(?:interest|principal|debt service|(?:our|its) (?:debt|bonds|notes|loans|lenders))\b",
            NAMED,
            needs=rf"interest|principal|coupon|lenders|{DEBT}",
            unless=r"(?:missed|skipped|withheld|arrears|payments? of)[^,]{0,40}dividend|dividend payment|\btax|shares"
            r"|\bfilings?\b",
        ),
        Statement(
            "default",
            rf"{IS}in (?:payment |monetary )?default\b|\bdefaulted(?= on| under| in| upon| with)",
            NAMED,
            phrases="in default|payment default|monetary default|defaulted",
            needs=rf"{DEBT}|interest|principal",
            unless=rf"{_NOT_FOR_PAYMENT}|{_OTHER_CONTRACT}",
            unless_after=NON_RECOURSE,
        ),
        Statement(
            "default past overdue + note loan debt debentur bond",
            rf"{_OWN_NOTES}{gap(260)}\b(?P<verb>is|are|remains?|was|were|went) {ADVERB}"
            r"(?:in(?:to)? (?:maturity |payment )?default|defaulted|past due|overdue)",
            IMPLIED,
            phrases="in default|into default|y default|t default|defaulted|past due|overdue",
            unless=rf"covenant|prior to|{_OWED_TO_COMPANY}",
            unless_after=rf"{AS_LENDER}|{NON_RECOURSE}",
        ),
        Statement(
            "default accelerat + notif notice declared accelerat",
            rf"\b(?:notified|informed|advised) {US}{gap(40)}\bevents? of default (?:ha[dsve]{{1,2}} occurred|exist)"
            rf"|\b(?:received|(?:sent|delivered|issued|gave|served) {words(3)})\b{gap(30)}\bnotices? of (?:an? )?"
            r"(?:(?:events? of )?default|acceleration)",
            IMPLIED,
            phrases="notice of|notices of|notified|informed|advised",
            needs=rf"(?:\bus\b|{OUR}|\b(?:we|company) {words(2)}received)",
            unless=rf"{_NOT_FOR_PAYMENT}|{_OTHER_CONTRACT}|\blease|landlord|licens|purported|dispute|{AS_LENDER}"
            rf"|\b(?:we|company) (?:sent|delivered|issued|gave|served)|^(?!.{{0,900}}(?:{DEBT}|{CREDITORS}|accelerat))",
        ),
        Statement(
            "accelerat declared called demanded + lender holder bank credit noteh bondh trustee agent matur loan note"
            " debt",
            rf"{CREDITORS} {words(8)}(?P<verb>accelerated (?:the |all |our |its )|called (?:in )?(?:the|our"
            rf"|its) {words(2)}loans?"
            rf"|declared {gap(120)}(?:immediately due|due and payable)|demanded (?:(?:immediate|full) (?:re)?payment"
            rf"|repayment))"
            rf"|{DEBT} (?:was|were|ha(?:s|ve) been) {ADVERB}accelerated",
            IMPLIED,
            phrases="accelerated |called |declared|demanded|accelerated.",
            unless=rf"amortiz|vesting|share repurchase|{AS_LENDER}",
            unless_after=NON_RECOURSE,
        ),
        Statement(
            "forbear",
            r"\b(?:entered into|executed|signed|obtained|negotiated|reached|extended|(?:is|are|was"
            r"|were) (?:\w{3,12} )?operating under)\b"
            rf"{gap(70)}\bforbearance",
            NAMED,
            needs=rf"\b(?:with|from) {gap(70)}(?:{CREDITORS}|purchasers?|investors?)|{OUR} {words(3)}(?:notes|debt"
            rf"|credit"
            rf"|indebtedness|term loan)|credit (?:agreement|facility)|a forbearance agreement{gap(60)}(?:debenture"
            rf"|convertible|senior notes|loan agreement)|{OUR} {words(2)}{CREDITORS}"
            r"|^[^;]{0,60} a forbearance agreement\.$",
            unless=r"\b(?:we|company) (?:has |have )?agreed (?:not )?to (?:forbear|enforce|call|exercise)|tolling"
            r"|receivable"
            rf"|\b(?:borrower|tenant|customer|operator|lessee|franchisee)|{AS_LENDER}",
            unless_after=AS_LENDER,
        ),
        Statement(
            "forbear forebear remedies + agreed granted",
            rf"(?<!'s )(?<!its )\b(?:lenders?|(?:note|bond)?holders?|creditors|banks?)\b(?! to ){gap(80)}"
            rf"\b(?P<verb>agreed to {ADVERB}fore?bear|agreed not to (?:exercise|enforce) {words(2)}(?:remedies|rights)"
            rf"|granted (?:us|the company) (?:an? )?forbearance)",
            IMPLIED,
            unless=AS_LENDER,
            unless_after=r"\b(?:tenant|customer|operator|lessee|joint venture|investee)|receivable|portfolio",
        ),
        Statement(
            "withhold defer. skip. forgo. forego. + interest coupon + due",
            r"\b(?:elected|decided|determined|chose|announced that (?:we|it) (?:would|will)) (?:to )?(?:withhold|defer"
            r"|skip|fore?go) "
            rf"{words(6)}(?:interest|coupon) payments?",
            NAMED,
            unless=r"permit|right to|option|in accordance|junior subordinated|trust preferred|cares act",
        ),
        Statement(
            "default + accelerat immediat occurred expired + constitu consider resulted result. triggered occurred"
            " expired",
            rf"\b(?:constitute[sd]|triggered|resulted in|was considered) (?:an )?events? of default{gap(160)}\b"
            rf"(?:(?:that|which|and|were|was) {ADVERB}accelerated|became {ADVERB}due)"
            rf"|(?<=default, ){gap(90)}\bbecame {ADVERB}due and payable"
            rf"|\bpayment defaults? (?P<verb>(?:ha(?:s|ve) )?occurred)"
            rf"|\bgrace period expired{gap(40)}\bwithout",
            IMPLIED,
            unless=AS_LENDER,
        ),
        Statement(
            "forbear + agreemen period",
            rf"{THE}\W?{words(2)}forbearance (?:agreement|period)",
            IMPLIED,
            unless=rf"terminated the|customer|tenant|franchisee|{AS_LENDER}|\b(?:we|company) (?:has |have )?agreed"
            r"|\breceipt of \$|(?<!we )(?<!company )\brepaid \$|proceeds (?:of|from) principal",
            form=DEFINITE,
        ),
        Statement(
            "notes loans + default",
            r"\b(?:the|these|our) (?:notes|loans) (?:currently )?in default\b",
            IMPLIED,
            unless=AS_LENDER,
            form=DEFINITE,
        ),
        Statement(
            "missed + interest principal coupon + payment",
            rf"{THE}missed (?:interest|principal|coupon) payment",
            IMPLIED,
            form=DEFINITE,
        ),
        Statement(
            "default + existing continui specifie",
            r"\b(?:the|these|our) (?:existing|continuing|specified) (?:events? of )?defaults?\b",
            IMPLIED,
            phrases="existing default|existing event|continuing default|continuing event|specified default"
            "|specified event",
            unless=rf"{_NOT_FOR_PAYMENT}|{AS_LENDER}|customer|tenant|customary|\bwaive",
            form=DEFINITE,
        ),
    ),
    unless=r"\b(?:cured|subsequently (?:re)?paid|(?<!not )(?:was|were|since|(?<!not yet )(?<!not )been) (?:fully )?"
    r"(?:re)?paid"
    rf"|(?<!not been )(?<!not )paid in full)\b|{NON_RECOURSE}|{ALLEGED}|prior to their|\bfcc\b|student loan|cares act",
    endings=(
        Statement(
            "cured waived ceased longer + default",
            rf"\bdefaults? {gap(40)}\b(?P<verb>was|were|ha(?:s|ve) (?:since )?been) {ADVERB}(?:cured|waived)"
            rf"|\b(?:cured|waived) (?:the|this|these|all|such) {words(3)}default"
            r"|\b(?:ceased to be|(?:is|are) no longer) in default",
            IMPLIED,
            unless=r"temporar|\buntil\b|\bunless\b|default provisions",
        ),
        Statement(
            "grace + made paid", rf"\b(?:made|paid)\b{gap(120)}(?:within|before|prior to){gap(50)}grace period", NAMED
        ),
    ),
    also_ended_with=("restructuring",),
    amount_near=r"payment|principal|notes?\b|loan|debenture|bonds|coupon",
    marks=INSTRUMENTS,
    needs_clause=True,
    grave=True,
    hints=("default. defaults defaulted arrears + occurred continui remain existing result",),
)
