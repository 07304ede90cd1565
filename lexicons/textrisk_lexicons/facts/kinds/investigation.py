"""The company or one of its officers is under government investigation, or has been charged."""

from textrisk_lexicons.facts.wording import (
    ADVERB,
    DEFINITE,
    IMPLIED,
    IS,
    NAMED,
    NOUN,
    OUR,
    TOWARDS,
    US,
    Kind,
    Statement,
    gap,
    words,
)

_AUTHORITY = (
    r"(?:\bsec\b|securities and exchange commission|department of justice|justice department|\bdoj\b|attorneys?(?:'s"
    r"| general)|grand jury|\bftc\b"
    r"|federal trade commission|\bcftc\b|\bcfpb\b|\bfbi\b|inspector general|prosecutors?|european commission"
    r"|fraud office|regulators?\b"
    r"|authorities|government(?:al)?\b|division of enforcement|\bepa\b|\bfinra\b|competition (?:authority|bureau"
    r"|commission)|\bferc\b|police|district attorney|(?:state|federal) agencies|(?:the|commerce|consumer"
    r"|opportunity|trade) commission\b|bureau\b|markets authority)"
)
_OFFICER = (
    r"(?:chief \w{4,11}(?: officer)?|finance (?:chief|director)|\bc[ef]o\b|chairman|president|founder|executives?"
    r"|officers?|treasurer|controller)"
)

KIND = Kind(
    "Government investigation",
    200,
    (
        Statement(
            "subpoena demand wells cid + receiv served issued respon led",
            rf"\b(?:received|began receiving|in response to|led to|responded to|responding to"
            rf"|(?:was|were|been) served with"
            rf"|issued {words(1)}(?=(?:an? )?(?:subpoena|civil inv|wells)))\b{gap(60)}"
            r"(?:subpoenas?|civil investigative demands?|wells notices?|\bcids?\b)",
            IMPLIED,
            needs=rf"{_AUTHORITY}|wells notice|investigative demand",
        ),
        Statement(
            "investig inquiry probe subpoena + subject under cooperat conduct opened launched commenc initiated began",
            rf"{IS}(?:under|(?:the )?(?:subject|target) of {words(5)})(?: criminal| federal)? ?(?:investigation"
            rf"|inquiry|probe)"
            rf"|\b(?:(?:is|are|been|has|have) {ADVERB}|(?:continues?|intends?) to {ADVERB})cooperat\w{{1,3}} "
            rf"(?:fully )?(?:with|in)\b",
            NAMED,
            phrases="cooperat|under inv|under crim|under fed|subject of|target of",
            needs=rf"{_AUTHORITY}|criminal|federal|cooperat",
            unless=rf"^(?!.{{0,900}}cooperat{gap(40)}{_AUTHORITY}).{{0,900}}(?:internal investigation|third part)",
        ),
        Statement(
            "investig inquiry probe probing + sec commissi justice doj attorney jury. ftc cftc cfpb fbi prosecut"
            " regulator authorit governme epa ferc",
            rf"{_AUTHORITY}{gap(100)}\b(?P<verb>(?:is|are|was|were|has been|have been) {ADVERB}(?:investigating"
            rf"|probing|(?:conducting|commencing) {words(4)}(?:investigation|inquiry))|(?:conducted an investigation"
            rf"|made an inquiry)"
            rf"|(?:opened|launched|commenced|initiated|began|begun|issued a formal order of|instituting) {words(4)}"
            rf"(?:investigation|inquiry|probe)|ha(?:s|ve) investigated)",
            TOWARDS,
            phrases="investigating|probing|investigated|conduct|opened|launched|commenc|initiated|bega|begun|order of"
            "|institut|made an",
            unless=r"anti-?dumping|countervailing|section (?:232|301|337)|industry|other companies|competitor",
        ),
        Statement(
            "inquiry investig subpoena looking sued. complain + sec doj justice ftc attorney prosecut regulator"
            " + inquiry being subpoena looking sued. criminal",
            rf"\b(?:received an? {words(1)}inquiry from|(?:is|are) being investigated by) {words(4)}{_AUTHORITY}"
            rf"|{_AUTHORITY}(?: office)? (?:has |have )?(?P<verb>(?:subpoenaed|(?:is|are) looking into) (?:{US}|{OUR})"
            rf"|sued {US} for {words(1)}fraud|filed an? {words(1)}criminal complaint against)",
            IMPLIED,
            phrases="inquiry from|investigated by|subpoenaed|looking into| sued |criminal complaint",
        ),
        Statement(
            "investig + sec doj justice ftc + ongoing continu requeste pending",
            r"\b(?:sec|doj|ftc|justice)(?:'s)? investigations? "
            r"(?P<verb>(?:is|are|remains?) (?:ongoing|continuing|pending))"
            rf"|\b(?:sec|doj|ftc|justice) (?:has )?requested (?:documents|information){gap(80)}\binvestigation",
            TOWARDS,
        ),
        Statement(
            "indicted charged criminal arrested guilty convicted + chief ceo cfo chairman presiden founder executiv"
            " officer company fraud director criminal",
            rf"(?:{_OFFICER}|\bwe|\bcompany)\b{gap(60)}\b(?P<verb>(?:was|were|ha(?:s|ve) been) {ADVERB}(?:indicted"
            rf"|arrested|convicted|charged (?:with|by) {gap(60)}"
            r"(?:fraud|brib|conspir|violat|insider|crim|counts?\b|launder|embezzl))|ple(?:aded|d) guilty)"
            r"|\bguilty plea agreement"
            rf"|{_AUTHORITY}{gap(40)}\b(?:charged|indicted|(?:filed|brought) {words(2)}criminal \w{{7,9}} against) "
            rf"(?:{US}|{OUR} {words(2)}{_OFFICER})",
            IMPLIED,
            phrases="indicted|criminal c|criminal i|arrested|guilty|convicted|charged with|been charged|was charged"
            "|were charged|charged the|charged us|charged our|charged its",
        ),
        Statement(
            "raided warrant. warrants + agents fbi police authorit prosecut executed",
            rf"\b(?:raided|executed (?:a )?search warrants? (?:at|on)) (?:the )?{OUR} ",
            TOWARDS,
        ),
        Statement(
            "investig subpoena inquiry + sec doj justice governme ftc jury. attorney criminal commissi authorit"
            " regulato",
            r"\b(?:sec|doj|government|ftc|grand jury|justice)(?:'s)? (?:formal |ongoing )?(?:investigations?"
            r"|subpoenas?|inquiry)\b"
            rf"|\b(?:ongoing|pending|formal|its) criminal investigation|\b(?:ongoing|pending|formal) investigation by"
            rf"|\binvestigations? (?:led )?by {words(5)}{_AUTHORITY}",
            TOWARDS,
            form=NOUN,
        ),
        Statement(
            "investig + sec doj justice + formal ongoing pending",
            r"\bthe (?:formal |ongoing |pending )investigation by the (?:sec|doj)\b|\bthe (?:ongoing|pending) (?:sec"
            r"|doj) investigation",
            TOWARDS,
            form=DEFINITE,
        ),
    ),
    unless=r"resolved|(?<!explore )resolutions? (?:of|to)|settled|settlement of the"
    r"|public service commission|state aid|law enforcement"
    r"|from time to time|ordinary course|normal course|routine",
    endings=(
        Statement(
            "investig inquiry + closed concluded terminated",
            rf"{_AUTHORITY}{gap(100)}\b(?P<verb>closed|concluded|terminated) (?:its|the|their) {words(1)}"
            rf"(?:investigation|inquiry)",
            TOWARDS,
        ),
    ),
    hints=("subpoena investig + sec justice doj attorney jury. ftc governme",),
    covers_subsidiaries=True,
    months_joined=12,
    marks=r"\bsec\b|justice|grand jury|attorneys? general|\bftc\b|european commission",
    months_to_history=36,
)
