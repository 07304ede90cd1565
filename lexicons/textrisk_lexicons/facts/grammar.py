"""Judge the words around a statement: is it asserted as fact, and is it about the past, the present or the future?"""

from enum import Enum

from textrisk_lexicons.facts.patterns import compiled, holds, starts, without


class Mood(Enum):
    ASSERTED = "asserted"
    HYPOTHETICAL = "hypothetical"
    DENIED = "denied"


_CLAUSE_START = (
    r";|, (?:and|but|so) (?=we|the|our|it|there|these|as|in |on |during |$)|\bhowever\b|\bbut\b"
    r"|\bbecause\b(?= it| we| there| the co)"
    r"|\band,? (?=(?:(?:we|it|management|has|have|based on [^,]{1,60},) ){0,3}(?:concluded|determined)\b)"
    r"|, (?=(?:we|management|the company) (?:concluded|determined) )"
    r"|\band (?=our (?:\w{1,12} ){0,3}(?:auditors?|account)|there (?:(?:is|exists) sub|$)|these (?:conditions|factors))"
)
_CONDITION = (
    r"\b(?:if|unless|whether|in the event|in case|whenever|were to|to the extent|assur(?:e|ances?)|so long as"
    r"|provided that|risks? (?:of|that)|possib(?:ility|le that)|shall|such as|(?<!this )means|periods? (?:when|where"
    r"|in which)|occasionally|guarantee that|suppose"
    r"|events? of default (?:\w{1,12} ){0,5}includ\w{1,3}|assuming|hypothetical(?:ly)?"
    r"|alleg\w{1,6}|assert(?:s|ed|ing)|claim(?:s|ed|ing) that|contends?|rumou?r\w{0,2}"
    r"|in the past(?! year| \w{3,6} (?:months|years))|years ago|from time to time)\b"
    r"|\bwill occur when|^\W{0,3}(?:should|had|were|when(?! (?:we|the company) \w{2,12}ed ))\b"
)
# A condition set off by commas qualifies one of the causes, and not the statement.
_CONDITION_IN_PASSING = (
    r", (?:should|if|unless) [^,]{1,120},(?= and | rais)|\([^()]{0,200}\)|that would (?:have )?otherwise"
    # What will happen unless help comes is the company's forecast.
    r"|^unless (?:we|it|the company) (?:\w{2,4} ){0,3}(?:raise|obtain|secure|amend)[^,]{1,150},(?= (?:we|it"
    r"|the company) (?:will )?$)"
)
_OPENING_CONDITION = r"\W{0,3}(?:(?:(?:in|for|as a) )?\w{1,12}, )?(?:even )?(?:if|unless|should|in the event|were we)\b"
_LATER_CONDITION = (
    r"[^,;]{0,150}?,? (?:if|unless|in the event|when(?:ever)?(?! due| they| (?:it|these) (?:be)?comes?)|should"
    r"|to the extent)\b"
)
_MODAL = (
    r"\b(?:could|would|might|should|can|(?<!in )(?<!of )(?<!on )(?<!since )may(?! \d|,| of| indicate| cast)"
    r"|will(?= result| cause| raise))\b"
)
_DENIAL = r"\b(?:no(?!\. ?\d)|not(?! only)|never|none|neither|nor|without|any|cannot|avoid|prevent)\b"
_DENIED_REPORT = (
    r"\b(?:not true|untrue|not the case|den(?:y|ies|ied)(?: \w{1,7}){0,2}|no (?:indication|evidence|reason to believe)"
    r"|not (?:\w{3,12}ly )?(?:believe|expect|think|anticipate|aware)|unlikely) (?:that|we|the company|it|our)\b"
)
_ABSENCE = r"\b(?:absence|non-?recurrence) of (?:[\w$.'-]{1,14} ){0,4}$"
_NEW_VERB_PHRASE = (
    r", which |, (?=we |the company |there |these |management |our )| and (?=we |the company )"
    r"| (?=since (?:we|the company) |(?:due to|because of|as a result(?: of|,)|and (?:therefore|accordingly|thus)"
    r"|resulting in) )"
)
_TIME_CLAUSE = r"\b(?:where|until|once|time that|provided|before|as long as) (?:we|it|the company) (?:has |have )?$"
_TIMELESS_CLAUSE = r"\b(?:while|when|in which|during which) (?:we|it|the company) (?:is|are|has|have)\b"
_UNREAL_VERB = (
    r"\b(?:could|would|may|might|can|will|not|never|to|longer)(?:,? (?:\w{3,14}ly|also|again|in turn"
    r"|in the future)),? $"
    r"|\b(?:could|would|may|might|can|will|not|never|(?<!continue )(?<!continues )(?<!determined )(?<!deemed )to"
    r"|longer) $"
    r"|\b(?:could|would|may|might) (?:[\w']{1,14},? ){1,16}(?:and|or) $"
)
# "May suffer losses that raise doubt" has no comma to set the doubt apart from the fear.
_FEARED_CAUSE = (
    r"\b(?:could|would|may(?! \d)|might|will not) (?:[\w'-]{1,14} ){1,12}(?:that|which|report|opinion|paragraph) $"
)
_CAUSES_IN_GENERAL = (
    r"\b(?:no|any|evaluates?|evaluating|assess(?:es|ing)?|considers?|includes?|such as|identify|aware of) "
    r"(?:[\w,]{1,12} ){0,4}(?:conditions?|events?|factors?|circumstances|matters)\b[^.]{0,60}\b(?:that|which) $"
    r"|\b(?:no|none of (?:the|these)) (?:conditions?|events?|factors?|matters) $"
)
_PRESENT = (
    r"\b(?:is|are|remains?|continues?|raises?|casts?|exists?|operates?|ha(?:s|ve) not|intends?|expects?|plans? to|will"
    r"|anticipates?|do(?:es)? not|needs?|must|believes?|matures?)\b"
)
_FUTURE = (
    r"\b(?:will|expects?|expected to|anticipates?|intends?|plans? to|planning to|preparing to|likely|probable|going to"
    r"|agreed to (?:file|commence|sell)|unavoidable|inevitable)\b"
)
_UNREAL_NOUN = (
    r"\b(?:potential|possible|future|any|no|further|proposed|likelihood of|threat of|prospect of|risks? (?:of|from"
    r"|for))\b"
)
_IN_GENERAL = (
    r"\b(?:if|unless|whether|whenever|in the event|generally|typically|periodically|forward-looking|uncertainties)\b"
    r"|\b(?:is|are) (?:then |only )?(?:recogni[sz]ed|recorded|measured|tested|reviewed|evaluated|required)\b"
    r"(?!.{0,300}\$)"
)
_PAST = (
    r"[$€£]|\b(?:19|20)\d\d\b|\d%|\b(?:was|were|had|did|fell|rose|grew|took|led|drove|hurt|gave|caused|due to|result of"
    r"|(?:in|de)cre(?:ased)|declined|offset|relates? to|associated with|resulting (?:in|from)"
    r"|reflect(?:s|ed|ing)|included|resulted|ha(?:s|ve) (?:been|\w{2,12}ed)|this|these)\b"
)
_DENIED_AFTER = (
    r"[^,;]{0,60}\b(?:(?:was|were|is|are|has|have) not (?:been )?(?:re[cq]|necessary|ident|indic)|did not (?:occur"
    r"|exist))"
)
_FINITE_VERB = r"(?:is|are|was|were|has|have|will|needs|\w{3,11}ed)\b"
_PERFECT_MODAL = r"\b(?:could|would|might|may|should|not|never) (?:have|be|been|\w{3,11}ed)\b(?! to)"
_TENSED_VERB = r"(?:is|are|was|were) "
_HEDGE = r"\b(?:if|unless|whether|could|would|might|should|may (?!\d)|in the event)\b"
_OPENING_DENIAL = (
    r"(?:it is (?:not true|untrue|not the case)|(?:we|the company) den(?:y|ies|ied)(?: \w{1,7}){0,2}"
    r"|there is no evidence) that"
)
_REACH = 600


def mood_at(folded: str, start: int) -> Mood:
    """Whether the statement that begins at `start` is asserted. Someone else's allegation counts as a hypothetical."""
    before = without(_CONDITION_IN_PASSING, folded[max(0, start - _REACH) : start])
    clause = compiled(_CLAUSE_START).split(before)[-1]
    if starts(_OPENING_CONDITION, before if start < _REACH else folded) and not clause.startswith("these "):
        return Mood.HYPOTHETICAL
    if starts(_OPENING_DENIAL, before) and not holds(r";|\b(?:but|however)\b", before):
        return Mood.DENIED
    if holds(_DENIED_REPORT, clause[-200:] + folded[start : start + 4]):
        return Mood.DENIED
    if folded.startswith(("rais", "creat", "cast"), start) and holds(
        "doubt|concern|uncertain", folded[start : start + 40]
    ):
        is_raised = _is_raised(clause, is_participle=folded[start:].partition(" ")[0].endswith("ing"))
        return Mood.ASSERTED if is_raised else Mood.HYPOTHETICAL
    if holds(_CONDITION, clause) or _is_in_time_clause(clause, folded[start : start + 5]):
        return Mood.HYPOTHETICAL
    # A verb in the past after "and" is not under the modal or the denial of the verb before it.
    if before.endswith(" and ") and starts(_TENSED_VERB, folded[start : start + 5]) and not holds(_MODAL, clause):
        return Mood.ASSERTED
    if (
        before.endswith(" and ")
        and starts(_FINITE_VERB, folded[start : start + 14])
        and not holds(_PERFECT_MODAL, clause)
    ):
        return Mood.ASSERTED
    verb_phrase = compiled(_NEW_VERB_PHRASE).split(clause)[-1]
    is_cause = verb_phrase.startswith(("due to", "because of", "as a result of", "resulting in"))
    if holds(_MODAL, (clause if is_cause else verb_phrase)[-160:]):
        return Mood.HYPOTHETICAL
    return Mood.DENIED if holds(_DENIAL, verb_phrase[-60:]) else Mood.ASSERTED


def mood_of_noun(folded: str, start: int, end: int, is_definite: bool) -> Mood:
    """Whether a sentence that names an event, from `start` to `end`, tells of one that took place."""
    if starts(_OPENING_DENIAL, folded) or holds(_ABSENCE, folded[max(0, start - 80) : start]):
        return Mood.DENIED
    if holds(_UNREAL_NOUN, folded[max(0, start - 30) : end]):
        return Mood.HYPOTHETICAL
    if is_definite:
        return Mood.ASSERTED
    if not holds(_PAST, folded) or holds(_IN_GENERAL, folded):
        return Mood.HYPOTHETICAL
    mood = mood_at(folded, start)
    if mood is not Mood.ASSERTED:
        return mood
    after = compiled(_CLAUSE_START).split(folded[end : end + _REACH])[0]
    if holds(_MODAL, after.partition(", which ")[0]):
        return Mood.HYPOTHETICAL
    return Mood.DENIED if starts(_DENIED_AFTER, after) else Mood.ASSERTED


def _is_in_time_clause(clause: str, verb: str) -> bool:
    """Whether the statement is in a clause such as "while we are in default". "While we were" concedes a fact."""
    if holds(_TIME_CLAUSE, clause[-40:]):
        return True
    return len(clause) > 20 and holds(_TIMELESS_CLAUSE, clause[-30:] + verb)


def _is_raised(clause: str, is_participle: bool) -> bool:
    """Whether causes do raise a doubt. They are often denials or fears themselves, so few words count against it."""
    is_feared = holds(_FEARED_CAUSE, clause[-200:])
    if is_participle:
        return not holds(r"\b(?:could|would|might|if|unless|whether|without)\b", clause) and not is_feared
    if is_feared or holds(_UNREAL_VERB, clause[-200:]) or holds(_CAUSES_IN_GENERAL, clause):
        return False
    causes = without(r"(?:as to|about|regarding|over|of) whether|(?:determined|concluded) that,? if", clause)
    return clause.endswith(", which ") or not holds(
        r"\b(?:if|whether|in the event|in the past(?! $| year| \w{3,6} (?:months|years)))\b|^when", causes
    )


def opens_with_condition(folded: str) -> bool:
    return starts(_OPENING_CONDITION, folded)


def is_hedged(folded: str) -> bool:
    """Whether any part of a sentence is a condition or a possibility."""
    return holds(_HEDGE, folded)


def is_present(statement: str) -> bool:
    """Whether a statement's own words put it in the present or the future, whatever dates stand near it."""
    return holds(_PRESENT, statement)


def is_future(statement: str) -> bool:
    return holds(_FUTURE, statement)


def is_followed_by_condition(folded: str, end: int) -> bool:
    """Whether the clause goes on as in "will be delisted if the price stays low"."""
    return compiled(_LATER_CONDITION).match(folded, end) is not None
