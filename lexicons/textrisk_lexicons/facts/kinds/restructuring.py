"""The company is in bankruptcy, receivership or the like, is about to be, or is negotiating to restructure its debt."""

from textrisk_lexicons.facts.wording import (
    ADVERB,
    AS_LENDER,
    CREDITORS,
    DEBT,
    DEBT_CUE,
    DEFINITE,
    IMPLIED,
    NAMED,
    NON_RECOURSE,
    OUR,
    TOWARDS,
    Kind,
    Statement,
    gap,
    words,
)

_CHAPTER = (
    r"(?:chapter (?:11|7|15|xi|eleven)\b|bankruptcy|insolvency|creditor protection|creditors'? arrangement act|ccaa"
    r"|judicial (?:reorganization|recovery|management)|concurso|examinership)"
)
_CHAPTER_CUE = "chapter bankrupt insolven creditor ccaa judicial concurso examiner"
_BIOGRAPHY = r"\b(?:mr|ms|mrs|dr)\. |\bserved as\b"
_ITS_DEBT = rf"{OUR} {words(3)}(?:debts?|indebtedness|notes|bonds|loans?|obligations|capital structure|balance sheet)"

KIND = Kind(
    "Debt restructuring or Chapter 11",
    20,
    (
        Statement(
            f"{_CHAPTER_CUE} + filed commenced initiated sought entered declared went applied obtained files",
            rf"\b(?:filed|commenced|initiated)\b (?:(?:with|in) the {gap(90)}(?=(?:a )?voluntary|a petition))?"
            r"(?:(?:an?|its|their|our|the|separate|joint|voluntary|pre-?\w{6,10}) ){0,4}"
            rf"(?:(?:petitions?|cases?|proceedings?)\b{gap(160)}{_CHAPTER}"
            rf"|{_CHAPTER}\"? (?:cases?|petitions?|proceedings?|bankruptcy|reorg|protection))"
            r"|\b(?:file[sd] for|sought|applied for|obtained(?= protection| creditor| an initial)|entered|declared"
            r"|went into)\b "
            r"(?:(?:voluntary|protection|relief|reorganization|under|from|its|our|creditors|the|provisions"
            rf"|of|companies'?|court|an initial order) ){{0,7}}{_CHAPTER}|\bwent bankrupt",
            NAMED,
            phrases="petition|for chapter|for bankruptcy|for protection|for relief|for reorg|for insolv|for credit"
            "|for judicial|voluntar|sought|cases|case |proceeding|bankruptcy protection|entered chapter|entered bankr"
            "|declared bankr|went |arrangement act|ccaa|concurso|examinership|11 bankr|11 reorg|11 protection",
            needs=r"voluntary|relief|reorganiz|protection|chapter|(?:for|declared|entered|into|went) (?:bankrupt"
            r"|insolv)"
            r"|bankruptcy petition|insolvency proc|ccaa|arrangement act",
            unless=r"involuntary|\bagainst\b|proofs? of claim|adversary|on behalf of|court approval",
            unless_after=_BIOGRAPHY,
        ),
        Statement(
            "chapter bankrupt + file. filing commenc seek.",
            r"\b(?:(?:intends?|expects?|plans?|(?:is|are) (?:preparing|going|planning)|agreed|decided) to|anticipates?"
            r"|(?<=said it )would|will(?: likely)?(?: (?:need|have) to(?<=likely that we will need to))?) "
            rf"{ADVERB}(?:file|filing|commence|commencing|seek)\b "
            rf"(?:for|(?:a )?voluntary|a petition|petitions|protection|relief|cases|(?:a |the )?(?=chapter|pre"
            rf"|bankruptcy prot))"
            rf"{gap(140)}{_CHAPTER}",
            NAMED,
            phrases="to file|will file|would file|ly file|filing|to commence|will commence|commencing|seek",
            unless=r"involuntary|\bagainst\b|automatic stay",
        ),
        Statement(
            "possessi chapter bankrupt + operat manag are remain",
            rf"\b(?:(?:is|are) {ADVERB}(?:operating|managing)|continues? to (?:operate|manage)|operate[sd]?)\b"
            rf"(?:{gap(110)}\bdebtors?[- ]in[- ]possession| under (?:the protection of )?chapter 11)"
            rf"|\b(?:is|are|remains?) {ADVERB}(?:in chapter 11|under (?:chapter 11|bankruptcy|creditor) protection)",
            NAMED,
        ),
        Statement(
            "unavoid inevitab necessar likely probable + chapter bankrupt",
            rf"\b(?:believes?|expects?|concluded|determined) that (?:a |filing |seeking ){gap(60)}{_CHAPTER}{gap(60)}"
            r"\bis (?:unavoidable|inevitable|necessary|likely|probable)",
            NAMED,
            unless=r"\b(?:by|for) (?!(?:us|the company|protection|relief|bankruptcy|chapter|reorganization)\b)",
        ),
        Statement(
            "support + restruct plan transact + agreemen",
            rf"\b(?:entered into|executed|signed|reached)\b{gap(50)}\b(?:restructuring|plan"
            rf"|transaction) support agreement",
            NAMED,
            needs=rf"consenting|ad hoc|(?:first|second) lien|{OUR} {words(5)}(?:{DEBT}|{CREDITORS})"
            rf"|with {words(4)}{CREDITORS}",
            unless=r"\bas an? (?:\w{1,12} )?(?:creditor|lender|holder)|\bother (?:creditors|lenders)|insure|portfolio",
        ),
        Statement(
            "restruct + discussi negotiat talks advis",
            rf"\b(?:(?:(?:is|are|been|remains?) {ADVERB}(?:engaged )?in|(?<=ha.. )engaged in|(?<=has )engaged in|began"
            rf"|begun|commenced|opened) (?:\w{{3,12}} )?"
            rf"(?:discussions|negotiations|talks)|(?:is|are|been) {ADVERB}negotiating) with {gap(70)}{CREDITORS}"
            rf"{gap(120)}\brestructur"
            rf"|\b(?:engaged|retained|hired)\b{gap(100)}\badvis[eo]rs?\b{gap(160)}\brestructur",
            NAMED,
            needs=rf"restructur\w{{1,5}} (?:of )?(?:the )?{_ITS_DEBT}|(?:financial|balance sheet|debt"
            rf"|court) restructuring",
            unless=rf"{AS_LENDER}|customer|tenant|joint venture",
        ),
        Statement(
            "assignme receivers administ liquidation + benefit placed entered went put",
            r"\b(?:executed|made|entered into|effected) an? (?:general )?assignment for the benefit of (?:its "
            r"|our )?creditors"
            r"|\b(?:(?:was|were|been) (?:placed|put) (?:in|into|under)|went into|entered(?: into)?) (?:voluntary "
            r"|compulsory )?"
            r"(?:receivership|administration\b(?! (?:and|agreement|services))|liquidation\b(?! agreement))",
            NAMED,
        ),
        Statement(
            "receiver administ liquidat + appointed",
            r"\b(?:(?<!-)appointed (?:as |an? |joint )?(?:receivers?|administrators|liquidators?)"
            r"|(?:receivers?|administrators|liquidators?) (?:was|were|ha(?:s|ve) been) appointed)\b",
            IMPLIED,
            needs=rf"(?:over|for|(?<!subsidiary )of|to) (?:(?:substantially )?all (?:of )?)?(?:the company\b(?!'s)"
            rf"|us\b|{OUR} (?:assets|business))"
            rf"|{OUR} (?:principal|main|sole|only|primary) (?:\w{{1,12}} )?subsidiary",
            unless=r"\bplan\b",
        ),
        Statement(
            f"restruct + negotiat agreemen agreed scheme + {DEBT_CUE}",
            rf"\b(?:(?:is|are|been) {ADVERB}negotiating {words(4)}restructuring of|(?:reached an agreement"
            rf"|agreed) with {words(3)}{CREDITORS} to restructure"
            rf"|(?:launched|proposed|commenced) a scheme of arrangement to restructure) {_ITS_DEBT}",
            NAMED,
        ),
        Statement(
            "chapter bankrupt + authoriz preparin consente plan. + filing filed order",
            rf"\b(?:(?:authorized|approved) the filing of {words(3)}|(?:is|are) preparing for an? (?!potential"
            rf"|possible)|consented to {words(3)}order for relief under )"
            rf"{_CHAPTER}|\bfiled {words(4)}plan of reorganization{gap(100)}bankruptcy court",
            NAMED,
        ),
        Statement(
            "possessi dip + approved + court",
            rf"\bapproved {OUR} {words(2)}(?:debtors?[- ]in[- ]possession|dip) (?:financing|facility|credit)",
            IMPLIED,
        ),
        Statement(
            "prepacka packaged + solicit",
            rf"\b(?:commenced|launched|began|(?:is|are) soliciting) {gap(60)}pre-?packaged (?:chapter 11 )?plan",
            NAMED,
        ),
        Statement(
            "receivers administ + put placed forced",
            r"\b(?:put|placed|forced) (?:us|the company|the group) (?:in|into) (?:receivership|administration)\b",
            TOWARDS,
        ),
        Statement(
            "chapter bankrupt prepacka + filing case. cases proceedi petition plan.",
            r"\b(?:our|company's|during its) (?:chapter 11|bankruptcy) (?:filings?|cases?|proceedings?|petitions?)\b"
            r"(?! of| by)"
            r"|\bthe (?:(?:chapter 11|bankruptcy) (?:cases|filings?|petitions)|pre-?packaged plan)\b(?! of (?!reorg)"
            r"| by)|^since filing for chapter 11, we",
            IMPLIED,
            unless=r"emerge|customer|tenant|lessee|asbestos|talc|subsidiary|\bnor\b",
            form=DEFINITE,
        ),
    ),
    unless=rf"\bemerged\b|\bpredecessor\b|\bformer(?:ly)? (?:parent|subsidiary)|{NON_RECOURSE}|{_BIOGRAPHY}",
    endings=(
        Statement(
            "emerged exited + chapter bankrupt reorgani",
            rf"\b(?:emerged|exited)\b{gap(40)}(?:{_CHAPTER}|reorganization)",
            NAMED,
            is_sweeping=True,
        ),
        Statement(
            "emergenc + since following after upon",
            r"\b(?:since|following|after|upon) (?:our|the company's) emergence from",
            IMPLIED,
            needs=r"\b(?:adopted|applied|issued|entered|became|was|were|have|has)\b",
            unless=r"\b(?:will|would|may|could)\b|expect|anticipat",
            is_sweeping=True,
        ),
        Statement(
            "plan. + effectiv consumma + chapter bankrupt",
            rf"\bplan\b{gap(60)}\b(?:became effective|was (?:substantially )?consummated)",
            IMPLIED,
            is_sweeping=True,
        ),
    ),
    months_to_history=24,
    is_one_matter=True,
    needs_clause=True,
    grave=True,
    hints=("chapter + petition case. cases debtor filing",),
)
