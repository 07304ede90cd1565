"""The company cut or suspended its dividend."""

from textrisk_lexicons.facts.wording import ADVERB, IMPLIED, NOUN, Kind, Statement, gap, words

_DIVIDEND = (
    r"(?:dividends?|(?:cash |quarterly |monthly )distributions?|distributions on (?:\w{3,9} ){0,2}units"
    r"|distributions to (?:\w{3,9} )?(?:unit|share|stock)holders|payout)\b"
)
_ITS = (
    r"(?:(?:the|our|its|all|any|future|further|regular|quarterly|annual|monthly|cash|common|preferred|stock|share"
    r"|payments?|paying|declaration|of|\S{2,12}'s|this|policy|both|current|a|ordinary|final|interim|and) ){0,7}"
)
_CUT = (
    r"(?:suspend|eliminat|discontinu|reduc|lower|omitt?|decreas(?=ed (?:our|its|the))|cancell?|halt|stopp?|ceas|slash"
    r"|halv|scrapp?|deferr?|paus|resett)"
)

KIND = Kind(
    "Dividend cut",
    150,
    (
        Statement(
            "dividend distribut payout + suspen elimina disconti reduc decreas lower omit cancel halt stop ceas slash"
            " halv scrap cut defer paus resett",
            rf"\b(?:{_CUT}ed|cut|(?:to|will) (?:temporarily )?(?:{_CUT}e?|cut)|(?:is|are|was) (?:{_CUT}|cutt)ing"
            rf"|(?<![a-z,] )(?:{_CUT}|cutt)ing) {_ITS}{_DIVIDEND}(?! income| yield| received| from)"
            rf"|{_DIVIDEND}{gap(50)}\b(?P<verb>was|were|ha(?:s|ve) been|remains?) {ADVERB}(?:{_CUT}ed|cut)\b",
            IMPLIED,
            phrases="dividend|payout|distributions|cash distribution|ly distribution",
            unless=r"dividends? (?:income|received|from)|reinvestment|\btax|ability to|required to|right to|\bfhlb"
            r"|home loan bank",
        ),
        Statement(
            "dividend + not + decided determined elected voted conserve preserve",
            rf"\b(?:decided|determined|elected|voted) (?:not to|to not|that (?:we|it) will not) (?:pay|declare) "
            rf"(?!a stock){words(4)}dividend"
            rf"|\b(?:will|do|does) not (?:pay|declare|recommend) {words(3)}dividend{gap(60)}(?:conserve|preserve)",
            IMPLIED,
        ),
        Statement(
            "dividend distribut + suspensi reductio eliminat cut decrease",
            rf"\b(?:suspension|elimination|reduction|discontinuation|decrease) (?:of|in|to|from) {_ITS}{words(2)}"
            rf"{_DIVIDEND}(?! income| yield| received| from)"
            r"|\bdividend (?:suspension|cut|reduction)|\bthe suspension of (?:our|the) (?:\w{4,9} )?distribution",
            IMPLIED,
            unless=r"timing|preferred|received|reinvestment|\btax",
            form=NOUN,
        ),
    ),
    endings=(
        Statement(
            "dividend + reinstat resumed",
            rf"\b(?:reinstated|resumed) {_ITS}(?:an? )?{_ITS}dividend",
            IMPLIED,
            is_sweeping=True,
        ),
    ),
    is_one_matter=True,
)
