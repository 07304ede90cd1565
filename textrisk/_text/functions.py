"""Tone, counts and distress signals in any text, such as an MD&A, a call transcript or a credit memo."""

import math
import os
from dataclasses import asdict, fields
from typing import Annotated, Literal

import pandas as pd

import textrisk_lexicons as lexicons
from textrisk._catalogue import PYTHON_ONLY, Lines, Named, Rows, Value, register
from textrisk._errors import InputError
from textrisk._inputs.arguments import Texts, as_text, as_texts, check_choice
from textrisk._inputs.model_choice import model_in_use
from textrisk._text.reasons import reasons_by_subject
from textrisk_models import Borrower, dated_facts

Dictionary = Annotated[lexicons.DictionarySource, PYTHON_ONLY]

_COUNT_FIELDS = {field.name: int for field in fields(lexicons.WordCounts)}
_FEATURE_FIELDS = dict.fromkeys(lexicons.nguyen_features("", None, {"negative": ["loss"]}), float)
_REASON_FIELDS = {"subject": str, "sentence": str, "signal": str, "grades": float}
DISCLOSURE_FIELDS = {"kind": str, "sentence": str}

_SENTENCES = ["Freight costs fell by $22 million.", "Net sales decreased 19%.", "We sell pumps in forty countries."]
_MEMO = (
    "Net sales of this invented retailer decreased 19% to $912.4 million, as fewer customers qualified for credit. "
    "Our operating loss widened to $96.2 million from $11.8 million, although advertising costs fell. "
    "We closed 31 stores and recorded impairment and restructuring charges of $38.5 million.\n"
    "Our asset-based credit facility is secured by a first lien on substantially all of our assets. "
    "Its borrowing base shrank with our inventory, and excess availability was $6.1 million at the end of the year. "
    "Several suppliers have shortened our payment terms or now require cash in advance of any delivery.\n"
    "At the end of the year we were not in compliance with the fixed charge covenant in the credit facility. "
    "The indenture for our senior secured notes restricts our ability to incur more debt or to sell assets. "
    "Our recurring losses raise substantial doubt about our ability to continue as a going concern. "
    "We are seeking new capital, but there can be no assurance that we will obtain it on acceptable terms."
)


@register(returns=Rows({"label": str, "score": float}, each=True), example={"sentences": _SENTENCES})
def sentence_tone(
    sentences: Texts,
    method: Literal["rules", "dictionary", "transformer"] = "rules",
    dictionary: Dictionary = None,
    *,
    model: Annotated[str | os.PathLike[str] | None, PYTHON_ONLY] = None,
) -> pd.DataFrame:
    """Label each sentence as negative, neutral or positive, with a score from -1 to 1.

    Args:
        sentences: One sentence or several.
        method: rules, which knows that falling costs are good news; dictionary, which counts words; or transformer.
        dictionary: A Master Dictionary file, or word lists, for the dictionary method.
        model: A Hugging Face name or a folder, for the transformer method. By default TEXTRISK_TONE_MODEL, or FinBERT.

    Returns:
        A DataFrame with a row for each sentence. Both values are missing for a missing sentence.

        - `label`: `negative`, `neutral` or `positive`.
        - `score`: from -1, the most negative, to 1.

    Notes:
        `rules` and `dictionary` add up the good and the bad news of a sentence as its valence v, and then

            score = v / sqrt(v^2 + s)

        where s is 1 for `rules` and 15 for `dictionary`. A score within 0.05 of zero is neutral. For `transformer`,
        which needs the `neural` extra, the score is P(positive) - P(negative) and the label is the likeliest tone.

    References:
        Nguyen (2020), chapter 6, for the dictionary method.

    Examples:
        >>> import textrisk
        >>> textrisk.sentence_tone(["Costs fell.", "Sales fell.", "We sell pumps."]).round(2)
              label  score
        0  positive   0.54
        1  negative  -0.54
        2   neutral   0.00
    """
    check_choice(method, (*lexicons.TONE_METHODS, "transformer"), "method")
    texts = as_texts(sentences, "sentences")
    if method == "transformer":
        from textrisk._text.neural.tone import transformer_tone

        tones = transformer_tone([text or "" for text in texts], model)
    elif model is not None:
        raise InputError(f"model: got one with the method {method}; expected it only with the method transformer")
    else:
        tones = lexicons.score_tone([text or "" for text in texts], method, dictionary)
    rows = [(None, math.nan) if text is None else tone for text, tone in zip(texts, tones, strict=True)]
    return pd.DataFrame(rows, index=texts.index, columns=["label", "score"]).astype({"score": float})


@register(returns=Lines(str), example={"text": " ".join(_SENTENCES)})
def split_sentences(text: str) -> list[str]:
    """Split a text into its sentences.

    Only white space is changed, and hard-wrapped lines are joined. A heading or a list item counts as a sentence.

    Args:
        text: The text.

    Returns:
        A list of the sentences, in order. It is empty for an empty text.

    Examples:
        >>> import textrisk
        >>> textrisk.split_sentences("Sales were $1.5 million in the U.S. The rest went abroad.")
        ['Sales were $1.5 million in the U.S.', 'The rest went abroad.']
    """
    return lexicons.split_sentences(as_text(text, "text"))


@register(returns=Rows(_COUNT_FIELDS, each=True), example={"texts": _MEMO.split("\n")})
def word_counts(texts: Texts, dictionary: Dictionary = None) -> pd.DataFrame:
    """Count the words in each text, and how many are on each Loughran-McDonald list.

    Args:
        texts: One text or several.
        dictionary: A Master Dictionary file, or word lists. By default, the 2018 edition.

    Returns:
        A DataFrame of counts, with a row for each text. The row of a missing text is NaN.

        - `words`: all the words.
        - `negative`, `positive`, `uncertainty`, `litigious`, `strong_modal`, `weak_modal`, `constraining`: the words
          on each list. A word may be on several.

    Notes:
        Words are not stemmed. Numbers, single letters, the month May and rows of tables are not words. A positive word
        is not counted when a negator, such as "not", is among the three words before it. Commercial use of the default
        dictionary needs its authors' licence.

    References:
        Loughran and McDonald (2011).

    Examples:
        >>> import textrisk
        >>> counts = textrisk.word_counts(["Losses may grow.", "Margins improved."])
        >>> counts[["words", "negative", "positive", "weak_modal"]]
           words  negative  positive  weak_modal
        0      3         1         0           1
        1      2         0         1           0
    """
    documents = as_texts(texts, "texts")
    lists = lexicons.load_dictionary(dictionary)
    counts = [{} if text is None else asdict(lexicons.count_words(text, lists)) for text in documents]
    return pd.DataFrame(counts, index=documents.index, columns=list(_COUNT_FIELDS))


@register(returns=Named(_FEATURE_FIELDS), example={"mda": _MEMO})
def text_features(mda: str, filing: str | None = None, dictionary: Dictionary = None) -> pd.Series:
    """Calculate the dictionary features of Nguyen (2020): counts of listed words, and their shares.

    Args:
        mda: The text of the MD&A.
        filing: The text of the whole filing. Without it, the features of the whole filing are missing.
        dictionary: A Master Dictionary file, or word lists. By default, the 2018 edition.

    Returns:
        A Series. Shares are fractions. A feature is NaN when its text is missing or has no words.

        - `pneg`, `ppos`, `punc`, `plit`, `pmods`, `pmodw`: the shares of the whole filing's words that are negative,
          positive, uncertain, litigious, strong modals and weak modals.
        - `senti`: the net tone of the whole filing.
        - `NEG`, `POS`, `UNC`, `LIT`, `M1`, `M3`: the counts of the same six kinds of word in the MD&A.
        - `PNEG`, `PPOS`, `PUNC`, `PLIT`, `PM1`, `PM3`: those counts as shares of the MD&A's words.
        - `SENTI_MDA`: the net tone of the MD&A. It needs both texts.
        - `PCNEG`, `PCPOS`, `PCNEU`: the shares of the MD&A's sentences that the tone method `dictionary` labels
          negative, positive and neutral.

    Notes:
        Words are counted as in `word_counts`. With W the number of words in the whole filing,

            senti = ppos - pneg
            SENTI_MDA = (POS - NEG) / W

    References:
        Nguyen (2020), chapter 6. Loughran and McDonald (2011).

    Examples:
        >>> import textrisk
        >>> features = textrisk.text_features("Losses grew and two customers defaulted. We sell pumps abroad.")
        >>> features[["NEG", "PNEG", "PCNEG"]].to_dict()
        {'NEG': 2.0, 'PNEG': 0.2, 'PCNEG': 0.5}
    """
    whole = None if filing is None else as_text(filing, "filing")
    return pd.Series(lexicons.nguyen_features(as_text(mda, "mda"), whole, dictionary), dtype=float)


@register(returns=Rows(DISCLOSURE_FIELDS), example={"text": _MEMO})
def distress_disclosures(text: str) -> pd.DataFrame:
    """Find the sentences in which a company discloses distress, such as going-concern doubt or a covenant breach.

    Hypotheticals, denials, other companies' troubles and matters that are over do not count. The rules would rather
    miss a disclosure than invent one, so an empty result does not prove that a company is sound.

    Args:
        text: The text.

    Returns:
        A DataFrame with a row for each disclosure, in the order of the text.

        - `kind`: `going_concern`, `payment_default`, `restructuring`, `covenant_breach`, `material_weakness`,
          `delisting` or `restatement`.
        - `sentence`: the sentence that states it.

    Examples:
        >>> import textrisk
        >>> memo = "We could breach a covenant. We missed the May interest payment on our notes."
        >>> textrisk.distress_disclosures(memo)
                      kind                                          sentence
        0  payment_default  We missed the May interest payment on our notes.
    """
    return pd.DataFrame(lexicons.find_disclosures(as_text(text, "text")), columns=list(DISCLOSURE_FIELDS))


@register(returns=Value(float), example={"text": _MEMO})
def pd_text(text: str) -> float:
    """Estimate a one-year PD from an MD&A alone: from the agency rating that it resembles, and its credit facts.

    Args:
        text: The text of the MD&A.

    Returns:
        The PD as a fraction, so 0.02 means 2%. It is NaN for a text with fewer than 150 words of English prose.

    Notes:
        The model places the text on the rating scale, where 0 is AAA and 6 is CCC:

            rank = baseline + cues + wording + size + caution

        `cues` is the effect of credit signals, such as secured borrowing. `wording` is that of everyday terms, at most
        one grade either way. `size` is that of the amounts that the text mentions. `caution` is added for a text that
        is unlike rated firms' filings. The PD is the rating scale's default rate at that rank, moved in log-odds by
        each credit fact that the text states. There are no policy floors, and no state of default.

    Examples:
        >>> import textrisk
        >>> filing = textrisk.read_filing(textrisk.sample_path("orrelby"))
        >>> round(textrisk.pd_text(filing.mda.text), 3)
        0.415
    """
    prose = as_text(text, "text")
    facts = dated_facts(lexicons.read_facts(prose).facts)
    return model_in_use().assess(Borrower(wording=lexicons.split_sentences(prose), facts=facts)).pd_text


@register(returns=Rows(_REASON_FIELDS), example={"text": _MEMO})
def text_reasons(text: str) -> pd.DataFrame:
    """List the sentences that most move the PD of an MD&A, grouped by subject.

    Args:
        text: The text of the MD&A.

    Returns:
        A DataFrame with up to three rows for each subject. The subject that moves the rating most comes first. There
        are no rows for a text that is too short for `pd_text`.

        - `subject`: what the signal is about, such as `Debt and liquidity`.
        - `sentence`: one sentence that shows the signal.
        - `signal`: what the model saw in the sentence.
        - `grades`: the letter grades that the signal adds over the whole text. Positive is riskier.

    Examples:
        >>> import textrisk
        >>> filing = textrisk.read_filing(textrisk.sample_path("orrelby"))
        >>> textrisk.text_reasons(filing.mda.text)[["subject", "signal", "grades"]].head(2).round(2)
               subject                                     signal  grades
        0  Legal terms                   Waivers from its lenders    0.28
        1  Legal terms  A charge on all assets, or a ranking lien    0.07
    """
    sentences = lexicons.split_sentences(as_text(text, "text"))
    reasons = reasons_by_subject(sentences, model_in_use().text.assess(sentences))
    return pd.DataFrame(
        [(reason.subject, quote.sentence, quote.signal, quote.grades) for reason in reasons for quote in reason.quotes],
        columns=list(_REASON_FIELDS),
    )
