"""A filing, a section and the financials have a repr of one line, and a display in notebooks."""

import pytest

import textrisk
from edgar_ingest import Section, identity
from edgar_ingest.filing import filing_from_parts
from edgar_ingest.financials import Figure, Financials
from edgar_ingest.identity import Identity

MARKUP = "<script>\n\x1b[2J</script>"


@pytest.fixture
def filing():
    return textrisk.read_filing(textrisk.sample_path("orrelby"))


def test_a_filings_repr_names_it_and_reads_neither_sections_nor_financials(filing):
    assert repr(filing) == "<Filing: 'Orrelby Stores (Invented) Corp.', 10-K, fiscal year 2008>"
    assert vars(filing).keys().isdisjoint({"financials", "mda", "risk_factors", "text"})


def test_a_filings_repr_does_not_raise(filing, monkeypatch):
    assert repr(textrisk.read_filing(b"Only a few words.")) == "<Filing: unidentified>"
    monkeypatch.setattr(identity, "read_identity", lambda submission: 1 / 0)
    assert repr(filing) == "<Filing: unidentified>"


def test_the_reprs_of_sections_and_financials(filing):
    assert repr(filing.mda).startswith("<Section: found, 'Item 7', 375 words, starting 'Overview We sell")
    assert repr(Section("by_reference", warnings=("See Exhibit 13.",))) == "<Section: by_reference, 1 warning>"
    assert repr(filing.financials) == "<Financials: 24 figures, in USD, total assets 520,000,000>"
    assert repr(Financials()) == "<Financials: 0 figures>"


def test_the_displays_show_the_facts_and_only_the_opening_of_a_text(filing):
    for part in ("Orrelby Stores", "2008-12-31", "MD&amp;A", "Item 7", "absent"):
        assert part in filing._repr_html_()
    assert "financials" not in vars(filing)
    assert "We sell furniture" in filing.mda._repr_html_()
    assert filing.mda.text[-30:] not in filing.mda._repr_html_()
    for part in ("total_assets", "520,000,000", "balance sheet: Total assets (thousands)", "USD"):
        assert part in filing.financials._repr_html_()
    assert "no figures" in Financials()._repr_html_()


def test_text_from_a_filing_stays_text_and_a_repr_stays_one_short_line():
    section = Section("found", MARKUP * 1000, MARKUP * 20, (MARKUP,))
    financials = Financials({"sales": Figure(1.0, MARKUP)}, (MARKUP,), "USD")
    filing = filing_from_parts("", Identity(company=MARKUP * 20), section, section, financials)
    for result, escaped_texts in ((filing, 25), (section, 22), (financials, 2)):
        assert "<script" not in result._repr_html_()
        assert result._repr_html_().count("&lt;script&gt;") >= escaped_texts
        assert repr(result).isprintable()
        assert len(repr(result)) < 200
