"""There is doubt that the company can continue as a going concern, in the American wording or that of IFRS."""

from textrisk_lexicons.facts.wording import (
    ADVERB,
    DEFINITE,
    DOUBTED,
    IMPLIED,
    NAMED,
    VAGUE,
    Kind,
    Statement,
    gap,
    words,
)

_GOING = (
    r"going[- ]{1,2}concern|(?:ability|able) to continue (?:as|in|operat|(?:its|our) (?:op|bus|exis))"
    r"|continuation|continue as an? on-?going|(?:stay|remain) in business|\bsurviv(?:e|al)\b"
)
_AUDITOR = r"auditor|accountant|accounting firm|audit report|opinion"

KIND = Kind(
    "Going-concern doubt",
    30,
    (
        Statement(
            "doubt. doubts",
            r"\b(?P<verb>indicate[sd]?|exists?|is|represents?|constitutes?|gives? rise to|creates?|are) "
            rf"{words(4)}material uncertaint{gap(120)}doubt"
            rf"|\bmaterial uncertaint(?:y|ies) exists?{gap(60)}doubt",
            DOUBTED,
            needs=_GOING,
        ),
        Statement(
            "doubt. doubts",
            r"\b(?:rais(?:e[sd]?|ing)|creat(?:e[sd]?|ing)|cast(?:s|ing)?|caus(?:e[sd]?|ing)|adds?|"
            r"indicat(?:e[sd]?|ing)|express(?:e[sd]|ing)?|exists?|remains?|ha(?:s|ve)|is|was|be|rise to|"
            r"result(?:s|ed|ing)? in|presents?|poses?|leads? to|led to|noted|stating|describing|regarding|concerning|"
            r"as to|relat(?:ed|ing) to|with respect to|indicative of|indicators of|existence of|warn(?:ed|s) of"
            r"|flagged|voiced|are)"
            r" (?:an? |the |their |its |that |still )?\"?(?:(?:substantial|significant|serious|considerable|material|"
            r"some|real|grave) )?doubts?\b"
            r"|\bdoubts? (?:\w{1,10} )?(?:exists?|remains?|continues|is raised|has been raised|is deemed to exist)\b"
            r"|\b(?:is|remains) (?:in|subject to) (?:substantial |serious )?doubt"
            rf"|\bsubstantial doubt {gap(120)}going concern {gap(120)}(?:exists|remains|continues to exist)\b"
            r"|\bdoubts? (?:that|whether) (?:we|it|the company) (?:can|will)\b|\bdoubts? (?:our|its"
            r"|the company's) ability",
            DOUBTED,
            needs=_GOING,
        ),
        Statement(
            "going + concern",
            r"\b(?:issued|received|expressed|includes?|included|contains?|contained|given|gave|raised|rendered|added"
            r"|with) "
            r"(?:us )?an? (?:\"?going[- ]concern\W{1,3}(?:opinion|report|qualification|explanatory|paragraph"
            r"|modification|"
            rf"uncertainty|emphasis|warning)|(?:explanatory|emphasis.of.matter) paragraph {gap(90)}going[- ]concern)"
            rf"|\b(?:was|is) (?:qualified|modified) {words(4)}going[- ]concern",
            DOUBTED,
            needs=rf"{_AUDITOR}|warning",
            unless=r"covenant requir|\bdeliver|event of default",
        ),
        Statement(
            "going + concern",
            r"\b(?:rais(?:es?|ing)|creat(?:es?|ing)|led to|there is|there exists) (?:an? )?(?:substantial "
            r"|significant |material )?"
            rf"(?:concerns?|questions?|uncertaint(?:y|ies)) (?:about|as to|regarding|over|relat\w\w\w? to) "
            rf"{gap(60)}going[- ]concern"
            rf"|\b(?:indicates?|warn(?:s|ed)) (?:that )?{words(2)}(?:may|might) {ADVERB}(?:be unable|not be able) to "
            r"continue as a going",
            DOUBTED,
        ),
        Statement(
            "alleviate + doubt.",
            r"\b(?:do|does|did|has|have|is|was|are) not (?:been |fully )?alleviated?\b",
            DOUBTED,
            needs=r"substantial doubt",
            unless=r"\bwhether\b|\bif\b|\bwhen\b",
            is_sweeping=True,
        ),
        Statement(
            "going + concern + unable able. ability doubtful uncertai",
            r"\bwill (?:be unable|not be able) to continue as a going|(?<=going concern )is (?:doubtful|uncertain)",
            IMPLIED,
        ),
        Statement(
            "doubt. + substant",
            r"(?:\b(?:this|the(?= substantial doubt (?:about|regarding) our)|indicators? of|(?:cannot|not) alleviate"
            r"(?: the)?|conditions that raise) )substantial doubt",
            DOUBTED,
            form=DEFINITE,
        ),
        Statement(
            "going + concern + qualific opinion paragrap",
            r"\b(?:the|our) \"?going[- ]concern\"? (?:qualification|opinion|(?:explanatory )?paragraph)",
            DOUBTED,
            form=DEFINITE,
        ),
        Statement(
            "going + concern + may",
            r"\bmay (?:be unable|not be able|not have the ability) to continue as a going concern(?![^.]{0,80}\b(?:if"
            r"|unless)\b)",
            NAMED,
            needs=r"therefore|accordingly|as a result|absent additional|without additional",
            form=VAGUE,
        ),
    ),
    # An accounting standard is boilerplate unless the sentence goes on to a conclusion.
    unless=r"^(?!.{0,1800}\b(?:determined|concluded|believes?)\b).{0,1800}\b(?:(?:an|reporting) (?:entity|organization)"
    r"|a company's|asu|fasb|guidance|defined as)\b|\bexists (?:when|if)\b"
    rf"|\binitial(?:ly)? {words(2)}(?:rais|indicat)"
    r"|\b(?:previously|originally|formerly|historically) (?:rais|express|exist|conclu)"
    r"|\b(?:former|previous|predecessor) (?:\w{1,12} ){0,3}(?:auditor|account)"
    r"|\b(?:no|any|not have|not raise|not) (?!alleviate)(?:longer )?(?:\w{1,10} ){0,2}(?:substantial )?doubt"
    r"|\bno material uncertaint",
    endings=(
        Statement(
            "doubt. + allevia mitigat eliminat resolve remove lifted longer not there",
            rf"\b(?:alleviate[sd]?|mitigate[sd]|eliminate[sd]|resolve[sd]|remove[sd]) {words(6)}doubt"
            rf"|\bdoubt {gap(220)}\b(?:(?:has|have) been|is|was|were|are) {ADVERB}"
            r"(?:alleviated|mitigated|resolved|removed|eliminated|lifted)"
            rf"|\bdoubt {gap(120)}(?:no longer exist|does not exist)|\bno longer {words(3)}doubt"
            r"|\bthere is (?:no|not) (?:a )?substantial doubt",
            DOUBTED,
            needs=r"substantial doubt|going[- ]concern",
            unless=r"\bshould\b|\b(?:an|reporting) entity|\b(?:asu|fasb)\b|\bwhether\b|\buntil\b"
            r"|(?<!sufficient )(?<!adequate )(?<!enough )\b(?:to|may|help) (?:alleviate|mitigate)"
            r"|\b(?:not|cannot) (?:\w{1,10} ){0,5}alleviat",
            is_sweeping=True,
        ),
    ),
    # The auditor has the last word, whatever the management says of its plans.
    upheld_by=r"auditor|accounting firm|accountant|^as (?:discussed|described) in note"
    r"|plans \w[\w ]{6,12} th\w\w\w? matters? are also",
    months_to_history=24,
    is_one_matter=True,
    needs_clause=True,
    grave=True,
    hints=("going + concern",),
)
