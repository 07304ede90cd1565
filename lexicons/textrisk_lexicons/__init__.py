"""Word counts, sentence tone and credit facts for any financial text."""

from textrisk_lexicons.counts import WordCounts, count_words
from textrisk_lexicons.dictionary import Dictionary, DictionarySource, load_dictionary
from textrisk_lexicons.disclosures import DISCLOSURE_KINDS, Disclosure, disclosures_of, find_disclosures
from textrisk_lexicons.errors import LexiconError
from textrisk_lexicons.facts.reader import FACT_KINDS, FAVOURABLE_KINDS, GRAVE_KINDS, Fact, Reading, read_facts
from textrisk_lexicons.nguyen_features import nguyen_features
from textrisk_lexicons.sentences import split_paragraphs, split_sentences
from textrisk_lexicons.subjects import SUBJECTS, sentence_subject
from textrisk_lexicons.tone import TONE_METHODS, Tone, score_tone

# Raise this with any change to our word lists or rules: scores record it.
LEXICON_VERSION = "2.0"

__all__ = [
    "DISCLOSURE_KINDS",
    "FACT_KINDS",
    "FAVOURABLE_KINDS",
    "GRAVE_KINDS",
    "LEXICON_VERSION",
    "SUBJECTS",
    "TONE_METHODS",
    "Dictionary",
    "DictionarySource",
    "Disclosure",
    "Fact",
    "LexiconError",
    "Reading",
    "Tone",
    "WordCounts",
    "count_words",
    "disclosures_of",
    "find_disclosures",
    "load_dictionary",
    "nguyen_features",
    "read_facts",
    "score_tone",
    "sentence_subject",
    "split_paragraphs",
    "split_sentences",
]
