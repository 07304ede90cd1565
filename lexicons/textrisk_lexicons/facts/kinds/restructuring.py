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
    WEIGHING_BANKRUPTCY,
    Kind,
    Statement,
    gap,
    words,
)

_CHAPTER = (
    r"(?:chapter (?:11|7|15|xi|eleven)\b|title 11\b|bankruptcy|insolvency|creditor protection"
    r"|creditors'? arrangement act|ccaa"
    r"|judicial (?:reorganization|recovery|management)|concurso|examinership)"
)
_CHAPTER_CUE = "chapter title. bankrupt insolven creditor ccaa judicial concurso examiner"
_BIOGRAPHY = r"\b(?:mr|ms|mrs|dr)\. |\bserved as\b"
_ITS_DEBT = rf"{OUR} {words(3)}(?:debts?|indebtedness|notes|bonds|loans?|obligations|capital structure|balance sheet)"
_OF_DEBT = (
    rf"restructur\w{{1,5}} (?:of )?(?:(?:the )?{_ITS_DEBT}|the (?:debt|notes|bonds|loans?)\b)"
    r"|(?:financial|balance sheet|debt|court) restructuring"
)
_ANOTHERS_CASE = (
    r"emerge|effective date|customer|tenant|lessee|supplier|asbestos|talc|subsidiary|\bnor\b|\btheir\b|trustee"
    r"|lawsuit|complaint"
    r"|\b(?:our|company's) (?:\w{1,12} ){0,2}claims?\b|(?:purchase|acqui)\w{0,6}\b|receivable"
)

KIND = Kind(
    "Debt restructuring or Chapter 11",
    20,
    (
        Statement(
            f"{_CHAPTER_CUE} + filed commenced initiated sought entered declared went applied obtained files forced",
            rf"\b(?:filed|commenced|initiated)\b (?:(?:with|in) the {gap(90)}(?=(?:a )?voluntary|a petition))?"
            r"(?:(?:an?|its|their|our|the|separate|joint|voluntary|pre-?\w{6,10}) ){0,4}"
            rf"(?:(?:petitions?|cases?|proceedings?)\b{gap(160)}{_CHAPTER}"
            rf"|{_CHAPTER}\"? (?:cases?|petitions?|proceedings?|bankruptcy|reorg|protection))"
            r"|\b(?:file[sd] for|sought|applied for|obtained(?= protection| creditor| an initial)|entered|declared"
            r"|went into)\b "
            r"(?:(?:voluntary|protection|relief|reorganization|under|from|its|our|creditors|the|provisions"
            rf"|of|companies'?|court|an initial order) ){{0,7}}{_CHAPTER}"
            r"|\bwent bankrupt|\bfiled chapter (?:11|7)\b(?! plan)"
            rf"|\b(?:was|were|been) forced (?:into|to file for) {_CHAPTER}"
            r"|\b(?:sought|filed for|obtained|(?:was|were) granted) (?:court )?protection from (?:its |our )?creditors",
            NAMED,
            phrases="petition|for chapter|for bankruptcy|for protection|for relief|for reorg|for insolv|for credit"
            "|for judicial|voluntar|sought|cases|case |proceeding|bankruptcy protection|entered chapter|entered bankr"
            "|declared bankr|went |protection from|arrangement act|ccaa|concurso|examinership|11 bankr|11 reorg"
            "|11 protection|filed chapter|forced ",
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
            rf"\b(?:(?:is|are|been) {ADVERB}(?:operating|managing)|continues? to (?:operate|manage)|operate[sd]?)\b"
            rf"(?:{gap(110)}\bdebtors?[- ]in[- ]possession| under (?:the protection of )?chapter 11)"
            rf"|\b(?:is|are|remains?) {ADVERB}(?:in (?:chapter 11|bankruptcy(?! court))|bankrupt\b"
            r"|under (?:chapter 11|bankruptcy|creditor) protection)",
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
            "restruct + discussi negotiat talks",
            rf"\b(?:(?:(?:is|are|been|remains?) {ADVERB}(?:engaged )?in|(?<=ha.. )engaged in|(?<=has )engaged in|began"
            rf"|begun|commenced|opened) (?:\w{{3,12}} )?"
            rf"(?:discussions|negotiations|talks)|(?:is|are|been) {ADVERB}negotiating) with {gap(70)}{CREDITORS}"
            rf"{gap(120)}\brestructur"
            rf"|\b(?:is|are|been) {ADVERB}negotiating an? {words(2)}restructuring with {words(3)}{CREDITORS}",
            NAMED,
            needs=_OF_DEBT,
            unless=rf"{AS_LENDER}|customer|tenant|joint venture",
        ),
        # To hire advisers who weigh the options is not yet to restructure, unless the company puts that forward.
        Statement(
            "restruct + advis",
            rf"\b(?:engaged|retained|hired)\b{gap(100)}\badvis[eo]rs?\b{gap(160)}\brestructur",
            NAMED,
            needs=_OF_DEBT,
            unless=rf"{AS_LENDER}|customer|tenant|joint venture"
            rf"|^(?!.{{0,900}}(?:including an? {words(1)}restructuring|\bcourt\b)).{{0,900}}"
            r"(?:alternatives|options|evaluat|explor|possible|potential|refinancing or)",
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
            rf"|us\b|(?:the )?{OUR} (?:assets|business))"
            rf"|{OUR} (?:principal|main|sole|only|primary) (?:\w{{1,12}} )?subsidiary",
            unless=r"\bplan\b",
        ),
        Statement(
            f"restruct + negotiat agreemen agreed scheme seeking + {DEBT_CUE}",
            rf"\b(?:(?:is|are|been) {ADVERB}(?:negotiating {words(4)}restructuring of|seeking to restructure)"
            rf"|(?:reached an agreement"
            rf"|agreed) with {words(3)}{CREDITORS} to restructure"
            rf"|(?:launched|proposed|commenced) a scheme of arrangement to restructure) {_ITS_DEBT}",
            NAMED,
        ),
        Statement(
            "chapter bankrupt + authoriz preparin consente plan. plans intend + filing file. filed order restruct",
            rf"\b(?:(?:authorized|approved) the filing of {words(3)}|authorized (?:us|the company) to file for "
            rf"|(?:is|are) preparing (?:for )?an? (?!potential|possible)"
            rf"|(?:plans?|intends?) to restructure {words(3)}(?:through|under|in) (?:an? )?(?:pre\S{{6,10}} )?"
            rf"|consented to {words(3)}order for relief under )"
            rf"{_CHAPTER}|\bfiled {words(4)}plan of reorganization{gap(100)}bankruptcy court",
            NAMED,
        ),
        Statement(
            "voluntar + petition + filed",
            r"\bfiled (?:a )?voluntary petitions?(?: for (?:relief|reorganization)\b|\.)",
            NAMED,
            unless_after=_BIOGRAPHY,
        ),
        Statement(
            "petition + chapter bankrupt + were was",
            rf"\bpetitions? {gap(120)}\b(?P<verb>was|were) filed (?:on [^,]{{1,15}}, \d{{4}},? )?by "
            r"(?:us|the company)\b(?!')",
            IMPLIED,
            unless=r"involuntary|\bagainst\b",
        ),
        Statement(
            "receivers",
            rf"\b(?:is|are|remains?) {ADVERB}in receivership",
            NAMED,
        ),
        Statement(
            "trustee + appointed + liquidat",
            r"\btrustee (?P<verb>was|has been) appointed to liquidate (?:the company\b(?!')|us\b)",
            IMPLIED,
        ),
        # A subsidiary is no minor one if a registrant's current report opens with its failure.
        Statement(
            "subsidia + appointed petition chapter + trustee receiver conserva petition chapter",
            rf"\bappointed {words(2)}(?:trustee|receiver|conservator)|\bfiled {words(3)}(?:petition|chapter)"
            r"|\b(?:trustee|receiver|conservator) (?:was|has been) appointed",
            TOWARDS,
            needs=r"registrant's [^;]{0,60}subsidiary|subsidiary of the registrant",
            needs_after=r"^$|item (?:1\.03|3)\W{1,4}bankruptcy or receivership",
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
        # The terms of art of a case that is under way.
        Statement(
            "petition prepetit postpeti dip compromi debtor rsa"
            " + date. pre post. prepetit postpeti dip liabilit debtor rsa",
            r"\b(?:the|our|its|company's) (?:petition date|dip (?:facility|credit|financing|loans?|lenders|term)"
            r"|debtor[- ]in[- ]possession (?:financing|credit|facility|loan)|(?:pre|post)-?petition \w{4,12}"
            r"|rsa\b(?=.{0,300}(?:consenting|chapter 11|restructuring|lenders|noteholders)))"
            r"|\bliabilities subject to compromise|\bthe debtors(?:' | (?:are|have|will|continue|filed|entered) )",
            IMPLIED,
            phrases="petition date|dip |in-possession|in possession|-petition|epetition|tpetition|to compromise"
            "|the debtors| rsa",
            unless=rf"{_ANOTHERS_CASE}|{AS_LENDER}",
            form=DEFINITE,
        ),
        Statement(
            "chapter bankrupt reorgani + court plan. case. proceedi pendency process.",
            r"\b(?:the|our) chapter 11 (?:plan|case|proceedings?|process)\b"
            r"(?! of (?!reorg)| by)|\b(?:our|company's) (?:proposed )?plan of reorganization"
            r"|\bpendency of the (?:bankruptcy|chapter 11)"
            r"|\bthe bankruptcy court(?= (?:has )?(?:approved|authorized|granted|entered)[^;]{0,120}"
            r"\b(?:us|our|the company|debtors|first[- ]day)\b)",
            IMPLIED,
            phrases="chapter 11 |plan of reorg|pendency|the bankruptcy court",
            unless=rf"{_ANOTHERS_CASE}|{AS_LENDER}",
            form=DEFINITE,
        ),
        Statement(
            "restruct + support + agreemen",
            r"\b(?:the|our) restructuring support agreement",
            IMPLIED,
            unless=rf"{_ANOTHERS_CASE}|{AS_LENDER}",
            form=DEFINITE,
        ),
    ),
    unless=rf"\bemerged\b|\bpredecessor\b|\bformer(?:ly)? (?:parent|subsidiary)|{NON_RECOURSE}|{_BIOGRAPHY}"
    rf"|^(?!.{{0,900}}\bfiled\b).{{0,900}}{WEIGHING_BANKRUPTCY}",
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
