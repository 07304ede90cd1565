"""An exchange gave the company notice of delisting, or delisted it."""

from textrisk_lexicons.facts.wording import ADVERB, IMPLIED, IS, NAMED, US, Kind, Statement, gap

_EXCHANGE = r"nasdaq|nyse|stock exchange|\bamex\b|stock market|the exchange\b"

KIND = Kind(
    "Delisting notice",
    90,
    (
        Statement(
            "listing delist bid + received notified informed advised warned told. sent.",
            rf"\b(?:received|sent {US}){gap(60)}\b(?:notices?|letters?|notifications?|determination|warning)\b"
            r"|\b(?:notified|informed|advised|warned|told)\b",
            IMPLIED,
            needs=rf"^(?=.{{0,1800}}(?:{_EXCHANGE})).{{0,1800}}(?:delist|not in compliance|non-?compliance|no longer"
            r"|below|deficien|fail|not (?:meet|comply|satisfy|maintain))",
            unless=rf"\b(?:we|company) (?:notified|informed|advised) (?:the )?(?:new york )?(?:{_EXCHANGE})",
        ),
        Statement(
            "delist",
            rf"\b(?:was|were|has been|have been|will be|(?:is|are) being) {ADVERB}delisted"
            r"|\b(?:determined|proceedings|decided|moved) to delist|\bdelisted (?:our|the company's)",
            IMPLIED,
            needs=r"\b(?:our|its|company'? ?s|the) (?:class . )?(?:common |ordinary )?(?:stock|shares|securities)\b"
            r"|\b(?:we|company) (?:was|were) delisted",
            unless=r"\b(?:we|company|directors) (?:has |have )?(?:determined|decided)",
        ),
        Statement("listing + not + complian", rf"{IS}not {ADVERB}in compliance with{gap(80)}\blisting", NAMED),
    ),
    unless=r"(?<!not )(?<!yet )\bregained\b|voluntar|\bmerger\b|\bacquisition\b|back in compliance",
    endings=(
        Statement(
            "regained + complian",
            r"\bregained (?:full )?compliance",
            IMPLIED,
            needs=rf"{_EXCHANGE}|listing|bid price",
        ),
    ),
    marks=r"bid price|holders'? equity|market value|periodic|audit committee",
)
