"""Tell the heading of an 8-K's item from a sentence that cites the item, and part its title from its text."""

import re
from dataclasses import dataclass

from edgar_ingest.current_reports.titles import FORMER_WORDS, TITLES
from edgar_ingest.submission import Document

_NUMBER = r"\d{1,2}(?:\s?\.\s?0\s?\d|\.\d)?(?!\d)"
_PARAGRAPHS = r"(?:\.?\s?\([a-z]\)(?:(?:,|,? and| &)?\s?\([a-z\d]\)){0,4})?"
_AND = r"\.?(?:\s?[,&/;]\s?(?:and\s)?|\s(?:and|through|to)\s|\s?[-–]\s?)(?:item\s)?"
_SEPARATOR = r"[\s.:|–—-]{0,8}"
_HEADING = re.compile(
    rf"[|>*\s■▪►•]{{0,3}}(?:section\s\d\b[^\d]{{0,70}}?)?(?P<word>i\s?t\s?e\s?ms?[\s.:#–—-]{{0,4}}(?:no\.?\s)?)?"
    rf"(?P<numbers>{_NUMBER}{_PARAGRAPHS}(?:{_AND}{_NUMBER}{_PARAGRAPHS}){{0,11}}){_SEPARATOR}",
    re.I,
)
_NEXT_IN_HEADING = re.compile(r"[\s.;,/&]{0,4}(?:and\s)?(?=item\s{0,2}\d)", re.I)
_WORD = re.compile(r"[A-Za-z]{1,30}(?:['’][sS]?)?")
_JOINING_WORDS = frozenset({"a", "an", "and", "in", "into", "of", "on", "or", "that", "the", "to", "under", "with"})
_VERB = re.compile(r"\b(?:is|are|was|were|has|have|had|will|shall|see|above|below|hereof|herein|this)\b")
_REMARK = re.compile(r"not applicable|inapplicable|none\b|n/a\b", re.I)
_LEADS_INTO_CITATION = re.compile(r"(?:\b(?:in|see|under|to|of|and|with|by|this|into|entitled|captioned)|[“,])\s?$")
_CONTINUED = re.compile(r"[\s,–—-]{0,3}\(?(?:continued|cont['’]d)\)?\.?$", re.I)
_PAGE_NUMBER = re.compile(r"\t\d{1,2}$")
_MAX_TITLE = 130  # Characters, in a title of the filer's own wording.
_MAX_TITLE_LINES = 4
_SENTENCE_LINE = 40  # Characters.


@dataclass(frozen=True)
class ItemHeading:
    line: int
    text_line: int
    """The first line after the heading."""
    titles: dict[str, str]
    """The title of each item that the heading names, by its number."""
    run_in: str
    """Text that follows the title on the same line."""


def heading_at(document: Document, index: int) -> ItemHeading | None:
    """The heading that starts on this line, if one does."""
    lines = document.lines
    line = lines[index]
    following = index + 1
    if line.strip().lower() == "item" and following < len(lines):
        line = f"{line.strip()} {lines[following]}"
        following += 1
    match = _HEADING.match(line)
    numbers = _numbers(match["numbers"]) if match else []
    if not (match and numbers):
        return None
    rest = _CONTINUED.sub("", line[match.end() :]) if len(line) < 300 else line[match.end() :]
    if _PAGE_NUMBER.search(rest) or _is_in_mid_sentence(document, index):
        return None
    vocabulary = _vocabulary(numbers)
    rest, following = _with_wrapped_title(rest.strip(), lines, following, vocabulary)
    title, run_in = _split_title(rest, vocabulary)
    if not match["word"] and not _is_forms_own(title, numbers):
        return None
    titles = {number: title if title and len(numbers) == 1 else TITLES[number] for number in numbers}
    run_in = _take_further_items(run_in, titles)
    if _is_citation(title, run_in) or (not run_in and _opens_mid_sentence(lines, following)):
        return None
    if _is_rest_of_title(run_in):
        title = rest.replace("\t", " ").strip(" .:")
        return ItemHeading(index, following, titles if len(titles) > 1 else {numbers[0]: title}, "")
    return ItemHeading(index, following, titles, run_in.lstrip(" \t.:;–—-").replace("\t", " ").strip())


def _numbers(text: str) -> list[str]:
    """The form's own numbers among those written. Filers also write 8.01 as 8.1."""
    written = ["".join(number.split()) for number in re.findall(_NUMBER, re.sub(r"\(\w\)", " ", text))]
    numbers = [re.sub(r"\.(\d)$", r".0\1", number).lstrip("0") for number in written]
    return [number for number in numbers if number in TITLES] if numbers[0] in TITLES else []


def _stem(word: str) -> str:
    return word.lower().rstrip("s'’")


def _telling_words(text: str) -> list[str]:
    return [_stem(word) for word in _WORD.findall(text[:300]) if word.lower() not in _JOINING_WORDS]


def _vocabulary(numbers: list[str]) -> set[str]:
    titles = " ".join(f"{TITLES[number]} {FORMER_WORDS.get(number, '')}" for number in numbers)
    return set(map(_stem, _WORD.findall(titles)))


def _split_title(text: str, vocabulary: set[str]) -> tuple[str, str]:
    """The opening words that belong to the form's title, and what follows them."""
    end = 0
    previous_end = 0
    for word in _WORD.finditer(text, 0, 300):
        gap = text[previous_end : word.start()]
        is_joining = word[0].lower() in _JOINING_WORDS
        if not is_joining and _stem(word[0]) not in vocabulary:
            break
        starts_sentence = "." in gap and not set(_telling_words(text[word.start() :])) <= vocabulary
        if starts_sentence or re.search(r"[\d(]", gap):
            break
        if not is_joining:
            end = word.end()
        previous_end = word.end()
    title = text[:end]
    if len(_WORD.findall(title)) < 2 and text[end:].strip(" .:"):  # One word may be the start of a sentence.
        return "", text
    return " ".join(title.split()).lstrip('"“'), "" if text[end:].strip(" \t.:;,").lower() in ("", "and") else text[
        end:
    ]


def _with_wrapped_title(text: str, lines: list[str], following: int, vocabulary: set[str]) -> tuple[str, int]:
    """Add the next lines while they carry on the title, which may also stand in a table row of its own."""
    for line in lines[following : following + _MAX_TITLE_LINES]:
        words = _telling_words(line)
        is_new = not set(words) <= set(_telling_words(text))
        is_open = not text or text.rpartition(" ")[2].lower() in _JOINING_WORDS or text.endswith((";", ","))
        is_title = words and set(words) <= vocabulary and not line.startswith("(") and not re.search(r"\d", line)
        if not is_title or text.endswith((".", ":")) or not (is_new or is_open):
            break
        if not is_open and words[0] in ("exhibit", "pro"):  # A subheading of the list of exhibits.
            break
        text = f"{text} {line.strip()}".strip()
        following += 1
    return text, following


def _take_further_items(run_in: str, titles: dict[str, str]) -> str:
    """Add to `titles` the items that follow in one heading, as in "Item 1.01 Entry ...; Item 2.03 Creation ..."."""
    for _ in TITLES:
        link = _NEXT_IN_HEADING.match(run_in)
        match = _HEADING.match(run_in, link.end()) if link else None
        numbers = _numbers(match["numbers"]) if match else []
        if not (match and numbers):
            break
        title, rest = _split_title(run_in[match.end() :], _vocabulary(numbers))
        if not title:
            break
        titles[numbers[0]] = title
        run_in = rest
    return run_in


def _is_forms_own(title: str, numbers: list[str]) -> bool:
    """Without the word "Item", a number counts only before the form's own title for it."""
    return len(title) >= min(len(TITLES[numbers[0]]), 25) - 2


def _is_citation(title: str, run_in: str) -> bool:
    """Whether the words after the number and the title carry on a sentence, as in "Item 1.01 above is ..."."""
    text = run_in.lstrip(" \t")
    if text.startswith(('"', "”", ",", ")")) and not _is_rest_of_title(text):
        return True
    if text[:1].islower() and not _REMARK.match(text):
        return not title or not _is_rest_of_title(text)
    return not title and text.startswith(("“", "(")) and not re.match(r"\([a-z]\)", text) and bool(_VERB.search(text))


def _is_rest_of_title(run_in: str) -> bool:
    """Whether the words after the form's own are a title in the filer's wording, and not the start of the text."""
    text = run_in.lstrip(" \t.:;–—-")
    if not text or len(text) > _MAX_TITLE or _VERB.search(text) or _REMARK.match(text) or text.startswith("("):
        return False
    words = [word for word in _WORD.findall(text) if word.lower() not in _JOINING_WORDS]
    capitals = [word for word in words if word[0].isupper()]
    is_title_case = len(capitals) >= 0.8 * len(words)
    return bool(words) and not re.search(r"\d", text) and (is_title_case or not text.endswith("."))


def _is_in_mid_sentence(document: Document, index: int) -> bool:
    """A link or a page turn can put a cited item at the start of a line."""
    earlier = (other for other in range(index - 1, max(index - 8, -1), -1))
    before = next((document.lines[other] for other in earlier if other not in document.headers_and_footers.lines), "")
    is_sentence = len(before) > _SENTENCE_LINE and "\t" not in before and not _HEADING.match(before)
    return is_sentence and bool(_LEADS_INTO_CITATION.search(before[-14:])) and not before.endswith("; and")


def _opens_mid_sentence(lines: list[str], index: int) -> bool:
    line = lines[index] if index < len(lines) else ""
    return bool(re.match(r"[,”]|(?:of this|above|below|is|are|which)\b", line))
