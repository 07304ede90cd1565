"""An exchange gave the company notice of delisting, or delisted it."""

from textrisk_lexicons.facts.wording import (
    ADVERB,
    DEFINITE,
    IMPLIED,
    IS,
    NAMED,
    THE,
    TOWARDS,
    US,
    VAGUE,
    Kind,
    Statement,
    gap,
    words,
)

_EXCHANGE = r"nasdaq|nyse|stock exchange|\bamex\b|stock market|\btsx\b|the exchange\b"

KIND = Kind(
    "Delisting notice",
    90,
    (
        Statement(
            "listing delist bid nasdaq nyse exchange + received got notified informed advised warned told. sent.",
            rf"\b(?:received|got|sent {US}){gap(60)}\b(?:notices?|letters?|notifications?|determination|warning)\b"
            r"|\b(?:notified|informed|advised|warned|told)\b",
            IMPLIED,
            needs=rf"^(?=.{{0,1800}}(?:{_EXCHANGE})).{{0,1800}}(?:delist|not in compliance|non-?compliance|no longer"
            r"|below|under \$1|deficien"
            r"|fail|not (?:\w{3,12}ly )?(?:meet|comply|satisfy|maintain|regained))",
            unless=rf"\b(?:we|company) (?:notified|informed|advised) (?:the )?(?:new york )?(?:{_EXCHANGE})",
        ),
        Statement(
            "delist listed",
            rf"\b(?:was|were|has been|have been|will be|(?:is|are) being) {ADVERB}de-?listed"
            r"|\b(?:determined|proceedings|decided|moved) to delist|\bdelisted (?:our|the company's)"
            r"|\bwill delist (?:our|the company's)|\b(?:the|its|'?s) (?:determination|decision) to delist",
            IMPLIED,
            phrases="delist|de-list",
            needs=r"\b(?:our|its|company'? ?s|the) (?:class . )?(?:common |ordinary )?(?:stock|shares|securities)\b"
            r"|\b(?:we|company) (?:was|were) de-?listed|to delist|listed (?:by|from) (?:the )?(?:new york|nasdaq|nyse)",
            unless=r"\b(?:we|company|directors) (?:has |have )?(?:determined|decided)",
        ),
        Statement(
            "listing nasdaq nyse + not below longer out + complian standard",
            rf"{IS}(?:(?:(?:not|no longer) {ADVERB}in|out of) compliance with|below){gap(80)}(?:\blisting|nasdaq|nyse)",
            NAMED,
        ),
        Statement(
            "listing listed + not below + minimum",
            rf"\b(?:(?:does|do) not {ADVERB}(?:meet|satisfy)|is currently {words(6)}below) the minimum{gap(80)}\blist",
            IMPLIED,
        ),
        Statement(
            "removed suspended kicked + nasdaq nyse exchange + stock. shares",
            rf"\b(?:stock|shares) (?P<verb>was|were|ha(?:s|ve) been) (?:(?:removed|suspended) (?:from|by)|kicked off) "
            rf"{words(4)}"
            rf"(?:{_EXCHANGE})",
            IMPLIED,
        ),
        Statement(
            "suspended + nasdaq nyse exchange + trading",
            r"\bsuspended trading (?:in|of) (?:our|the company's) ",
            TOWARDS,
        ),
        Statement(
            "delist listing + received submitted + notice letter warning plan.",
            r"\breceived an? (?:delisting|listing deficiency) (?:notice|letter|warning)"
            rf"|\bsubmitted (?:an?|our|its) {words(1)}plan (?:of compliance )?to "
            rf"(?:the )?(?:new york )?(?:{_EXCHANGE})",
            NAMED,
        ),
        Statement("delist + face. faces facing", r"\b(?:faces?|(?:is|are) facing) delisting", NAMED),
        Statement(
            "regain + complian + until days. period extensio time. intend plan.",
            rf"\b(?:ha(?:s|ve|d)|given|granted|provided?|afforded|intends?|requested|submitted)\b{gap(200)}\b(?:regain"
            rf"|back into) compliance",
            IMPLIED,
            needs=rf"{_EXCHANGE}|listing|bid price|marketplace rule",
            form=VAGUE,
        ),
        Statement(
            "delist notifica deficien + this. the + decision determin notice letter review listing",
            rf"(?:{THE}|under remedial )(?:delisting (?:decision|determination|notice|review)|(?:notification"
            rf"|deficiency) letter|listing deficiency)",
            IMPLIED,
            needs=rf"{_EXCHANGE}|listing",
            form=DEFINITE,
        ),
        Statement(
            "delistin + followin since after result due",
            r"\b(?:following|since|after|result of|due to) (?:the|our) delisting (?:of (?:our|the company's)|from)",
            IMPLIED,
            form=DEFINITE,
        ),
    ),
    unless=r"(?<!not )(?<!yet )\bregained\b|voluntar|\bmerger\b|\bacquisition\b|began trading on the (?:new york"
    r"|toronto|nyse|nasdaq)|(?:back|again) in (?:full )?compliance|not be delisted",
    endings=(
        Statement(
            "regained achieved + complian",
            r"\b(?:regained|achieved) (?:full )?compliance",
            IMPLIED,
            needs=rf"{_EXCHANGE}|listing|bid price",
        ),
    ),
    needs_clause=True,
    months_joined=6,
    marks=r"bid price|holders'? equity|market value|periodic|audit committee",
    hints=("delist listing + nasdaq nyse exchange + notice notif complian deficien",),
)
