"""Undrawn facilities, debt maturities and shares, in invented reports: tagged, in HTML and in plain text."""

import math
import random

import pytest

from edgar_ingest import FilingError
from edgar_ingest.financials.figures import MATURITIES
from tests.edgar_ingest.test_financials_face import LONG_TERM, tagged
from tests.edgar_ingest.test_financials_samples import (
    COVER,
    STATEMENTS,
    as_html,
    as_plain,
    edited,
    fact,
    mutated,
    printed,
    read,
    thousands,
)

DAY = "At December 31, 2005,"
LEFT = "LineOfCreditFacilityRemainingBorrowingCapacity"
LIMIT = "LineOfCreditFacilityMaximumBorrowingCapacity"
DUE = [f"LongTermDebtMaturitiesRepaymentsOfPrincipal{name}" for name in ("InNextTwelveMonths", "InYearTwo")]
DUE += [f"LongTermDebtMaturitiesRepaymentsOfPrincipal{name}" for name in ("InYearThree", "InYearFour", "InYearFive")]
DUE += ["LongTermDebtMaturitiesRepaymentsOfPrincipalAfterYearFive"]
SCHEDULE = [400, 500, 600, 700, 800, 1400]
NOTHING = [None] * 6
INTRODUCTION = "The long-term debt of the company matures in the following years, in thousands of dollars:\n"
TABLE = INTRODUCTION + "2006|$400\n2007|500\n2008|600\n2009|700\n2010|800\nThereafter|1,400\nTotal|$4,400\n"
UNUSED = f"We have a $5.0 million revolving credit facility. {DAY} no borrowings were outstanding under the facility."
PART = "; it may be only one of several facilities"


def with_parts(*parts, text="", cover=""):
    """Each part is a concept, an amount in thousands, a member or None, and perhaps a date."""
    contexts, notes = "", []
    for index, (concept, amount, member, *day) in enumerate(parts):
        segment = f'<segment><explicitMember dimension="us-gaap:Axis">quill:{member}</explicitMember></segment>'
        entity = f'<entity><identifier scheme="cik">42</identifier>{segment if member else ""}</entity>'
        period = f"<period><instant>{day[0] if day else '2005-12-31'}</instant></period>"
        contexts += f'<context id="part{index}">{entity}{period}</context>'
        notes.append(fact(concept, amount, f"part{index}"))
    return read(tagged(cover + STATEMENTS + text, *notes, resources=contexts))


def undrawn(financials):
    return thousands(financials, "undrawn_facilities")[0]


def due(financials):
    return thousands(financials, *MATURITIES)


class TestUndrawnFacilities:
    @pytest.mark.parametrize(
        ("text", "amount"),
        [
            (f"{DAY} $3.2 million was available under the credit facility.", 3200),
            (f"{DAY} availability under the credit facility was $3,200,000.", 3200),
            (f"{DAY} the unused portion of the line of credit was $3,200.", 3200),
            (f"{DAY} we owed $1.8 million. We had $3.2 million of availability under the revolver.", 3200),
            (f"{DAY} this left $3.2 million of our revolving commitment of $5 million available.", 3200),
            (
                f"{DAY} loans and availability under the revolver were $1.8 million and $3.2 million, respectively.",
                3200,
            ),
            (
                "At December 31, 2005 and 2004, $3.2 million and $4 million, respectively, were available under the "
                "revolver.",
                3200,
            ),
            (f"{DAY} $3 million was available under the revolver and $1 million was available from a bank.", 4000),
            (f"{DAY} $3 million was available under revolvers, including $2 million available in Ohio.", 3000),
            (f"{DAY} $4 million of undrawn letters of credit left $1 million available under the revolver.", 1000),
            (UNUSED, 5000),
            (f"{UNUSED} We had $0.5 million of letters of credit under the facility.", 4500),
            (f"{UNUSED} Our letter of credit agreements cover $2 million of letters of credit.", 5000),
            (f"{UNUSED} We also had unused lines of credit of $0.1 million.", 5000),
            (f"{UNUSED} Availability under the facility was $2 million.", 2000),
            (f"{UNUSED} We had $2 million available from uncommitted lines of credit.", 5000),
            (f"{UNUSED} We may ask to increase it to a $9 million revolving facility.", 5000),
            ("Credit facility, in thousands|2004|2005\nLimit|5,000|5,000\nAvailable for borrowing|4,100|3,200", 3200),
            (f"{DAY} in thousands:\nRevolver|Ohio|Iowa|Total\nNet availability|3,000|200|3,200", 3200),
        ],
    )
    @pytest.mark.parametrize("layout", [as_html, as_plain])
    def test_what_is_left_to_draw(self, layout, text, amount):
        assert undrawn(read(layout(COVER + STATEMENTS + text))) == amount

    @pytest.mark.parametrize(
        "text",
        [
            "At December 31, 2004, $3.2 million was available under the credit facility.",
            f"{DAY} we owed nothing. At March 1, 2006, $3.2 million was available under the credit facility.",
            f"{DAY} up to $5 million was available under the credit facility.",
            f"{DAY} a covenant of the revolver applies if availability is $1 million or less.",
            f"{DAY} $2 million was available under uncommitted lines of credit.",
            f"{DAY} $2 million was available for letters of credit under the revolver.",
            "We have a $5.0 million revolving credit facility.",
            f"{UNUSED} Loans are capped by a borrowing base.",
            f"{UNUSED} The credit facility was terminated in November.",
        ],
    )
    def test_what_is_not(self, text):
        assert undrawn(printed(STATEMENTS + text)) is None

    def test_a_row_of_the_balance_sheet_outweighs_word_that_nothing_is_drawn(self):
        assert undrawn(printed(edited(STATEMENTS, LONG_TERM, "Revolving credit loan|4,000|4,200") + UNUSED)) is None

    @pytest.mark.parametrize(
        ("parts", "amount"),
        [
            ([(LEFT, "3,200", None)], 3200),
            ([("ifrs-full:UndrawnBorrowingFacilities", "3,200", None)], 3200),
            ([(LEFT, "3,000", "Ohio"), (LEFT, "200", "Iowa")], 3200),
            ([(LEFT, "3,000", "Ohio"), (LEFT, "200", "Iowa"), (LEFT, "3,200", "Domestic")], 3200),
            ([(LEFT, "3,200", "Revolver"), (LEFT, "9,000", "BridgeLoan"), (LEFT, "50", "LetterOfCredit")], 3200),
            ([(LEFT, "3,200", None, "2004-12-31")], None),
            ([(LIMIT, "5,000", "Revolver"), ("LineOfCredit", "0", "Revolver"), (LEFT, "70", None)], 5000),
            ([(LIMIT, "5,000", "Revolver")], None),
            ([(LIMIT, "5,000", "Revolver"), ("LineOfCredit", "1,800", "Revolver")], None),
        ],
    )
    def test_tags(self, parts, amount):
        assert undrawn(with_parts(*parts)) == amount

    def test_an_amended_facility_is_not_added_to_itself(self):
        assert undrawn(with_parts((LEFT, "3,200", "Revolver"), (LEFT, "1,200", "AmendedRevolver"))) == 3200

    def test_an_overdraft_alone_is_not_taken_for_the_facilities(self):
        assert undrawn(with_parts((LEFT, "300", "OverdraftFacility"))) is None

    def test_what_was_all_borrowed_is_not_left(self):
        text = f"{DAY} the Company had borrowed all $3 million available on its line of credit."
        assert undrawn(printed(STATEMENTS + text)) is None

    def test_a_drawn_amount_is_taken_off_a_limit_that_the_text_confirms(self):
        parts = (LIMIT, "5,000", "Revolver", "2003-05-01"), ("LineOfCredit", "1,800", "Revolver")
        assert undrawn(with_parts(*parts, text="We have a $5.0 million revolving credit facility.")) == 3200

    def test_a_limit_tagged_at_the_date_stands_though_another_facility_has_ended(self):
        parts = (LIMIT, "5,000", "Revolver"), ("LineOfCredit", "0", "Revolver"), (LEFT, "700", None)
        assert undrawn(with_parts(*parts, text="Our $2 million revolving facility was terminated in May.")) == 5000

    def test_a_tag_for_what_the_text_calls_uncommitted_is_passed_over(self):
        text = f"{DAY} $2 million was available under uncommitted lines of credit."
        assert undrawn(with_parts((LEFT, "2,000", None), text=text)) is None

    def test_the_source_says_when_there_may_be_other_facilities(self):
        assert with_parts((LEFT, "3,200", "Revolver")).figures["undrawn_facilities"].source.endswith(PART)
        assert printed(STATEMENTS + UNUSED).figures["undrawn_facilities"].source.endswith(PART)
        assert not with_parts((LEFT, "3,200", None)).figures["undrawn_facilities"].source.endswith(PART)


def test_a_lease_tagged_as_one_kind_of_debt_outweighs_its_current_part():
    parts = ("FinanceLeaseLiabilityCurrent", "70", None), ("FinanceLeaseLiability", "250", "Leases")
    assert with_parts(*parts).values()["finance_leases"] == 250_000


class TestMaturities:
    @pytest.mark.parametrize(
        "text",
        [
            TABLE,
            TABLE.replace("\n20", "\nYear ending December 31, 20"),
            edited(TABLE, "Thereafter|1,400", "2011|1,000\n2012 and later|400"),
            "Maturities of debt are:\nYear|2006|2007|2008|2009|2010|Thereafter\nTotal|400|500|600|700|800|1,400",
            "Due|Total|2006|2007|2008|2009|2010|After 2010\nLong-term debt|4,400|400|500|600|700|800|1,400",
            "Maturities of debt at December 31, 2005 are $0.4 million in 2006, $0.5 million in 2007, $0.6 million in "
            "2008, $0.7 million in 2009, $0.8 million in 2010 and $1.4 million thereafter.",
            "Maturities of the 2005 debt are: 2006 - $400; 2007 - $500; 2008 - $600; 2009 - $700; 2010 - $800; "
            "thereafter - $1,400.",
        ],
    )
    @pytest.mark.parametrize("layout", [as_html, as_plain])
    def test_a_whole_schedule(self, layout, text):
        assert due(read(layout(COVER + STATEMENTS + text))) == SCHEDULE

    @pytest.mark.parametrize("years", ["each of the next five years", "the years 2006 through 2010"])
    def test_five_years_alone_say_how_much_they_cover(self, years):
        financials = printed(STATEMENTS + f"Maturities of debt for {years} are $400, $500, $600, $700 and $800.")
        assert due(financials) == [*SCHEDULE[:5], None]
        assert financials.figures["debt_due_year_1"].source.endswith("covers only 68% of the total debt")

    def test_years_with_nothing_due_do_not_shift_the_others(self):
        text = "Maturities of debt are $0.4 million in 2006, none in 2007 and 2008, and $4 million in 2009."
        assert due(printed(STATEMENTS + text)) == [400, 0, 0, 4000, 0, 0]

    def test_a_year_may_be_skipped_only_where_a_total_proves_it(self):
        table = INTRODUCTION + "2006|$400\n2009|4,000\n"
        assert due(printed(STATEMENTS + table + "Total|$4,400")) == [400, 0, 0, 4000, 0, 0]
        assert due(printed(STATEMENTS + table)) == NOTHING

    def test_thereafter_that_follows_three_years_is_no_ones(self):
        financials = printed(STATEMENTS + edited(TABLE, "2009|700\n2010|800\nThereafter|1,400", "Thereafter|2,900"))
        assert due(financials) == [400, 500, 600, None, None, None]
        assert financials.figures["debt_due_year_3"].source.endswith("a further 2,900,000 is due after the years given")

    @pytest.mark.parametrize(
        "changes",
        [
            ("long-term debt", "operating lease liability"),
            ("2006|", "2005|100\n2006|"),
            ("Total|$4,400", "Total|$4,400\nLess interest|(900)"),
            ("1,400", "9,400", "4,400", "12,400"),
            ("2006|$400\n", ""),
        ],
    )
    def test_other_schedules_are_passed_over(self, changes):
        assert due(printed(STATEMENTS + edited(TABLE, *changes))) == NOTHING

    @pytest.mark.parametrize("end", ["January 1, 2006", "January 28, 2006"])
    def test_a_year_that_ends_in_january_may_be_named_for_its_start(self, end):
        assert due(printed(STATEMENTS + TABLE, edited(COVER, "December 31, 2005", end))) == SCHEDULE

    @pytest.mark.parametrize("member", [None, "SeniorDebt"])
    def test_tags(self, member):
        parts = [(concept, str(amount), member) for concept, amount in zip(DUE, SCHEDULE, strict=True)]
        assert due(with_parts(*parts)) == SCHEDULE

    def test_the_tags_of_segments_are_added(self):
        halves = [(concept, str(amount // 2)) for concept, amount in zip(DUE, SCHEDULE, strict=True)]
        assert due(with_parts(*((*half, member) for half in halves for member in ("Anvils", "Finance")))) == SCHEDULE

    def test_tags_that_are_a_year_out_yield_to_the_text(self):
        shifted = [(concept, str(amount), None) for concept, amount in zip(DUE[1:], SCHEDULE, strict=False)]
        assert due(with_parts(*shifted)) == NOTHING
        assert due(with_parts(*shifted, text=TABLE)) == SCHEDULE

    def test_a_quarters_schedule_is_not_read(self):
        assert due(printed(STATEMENTS + TABLE, COVER.replace("10-K", "10-Q"))) == NOTHING


class TestShares:
    @pytest.mark.parametrize(
        ("text", "count"),
        [
            ("There were 1,250,000 shares of common stock outstanding.", 1_250_000),
            ("There were 7,250 million common shares outstanding.", 7_250e6),
            ("There were 1,250,000.4 shares outstanding.", 1_250_000),
            ("There were 5,100 million Class A shares and 800 million Class B shares outstanding.", 5_900e6),
            ("There were 1,400,000 shares issued and 1,250,000 shares outstanding.", 1_250_000),
            ("There were 1,250,000 shares outstanding, excluding 150,000 treasury shares.", 1_250_000),
            ("The float is of 900,000 non affiliate shares outstanding.\nShares outstanding: 1,250,000", 1_250_000),
            (
                "On June 30, 2005 there were 1,300,000 shares outstanding. On March 1, 2006 there were 1,250,000 "
                "shares outstanding.",
                1_250_000,
            ),
            ("Outstanding were 1,250,000 shares of Quill and 9,000 shares of Anvil.", None),
        ],
    )
    @pytest.mark.parametrize("layout", [as_html, as_plain])
    def test_the_cover(self, layout, text, count):
        assert read(layout(f"{COVER}{text}\n{STATEMENTS}")).values().get("shares_outstanding") == count

    def test_a_class_tagged_without_its_name_is_not_the_whole(self):
        concept = "dei:EntityCommonStockSharesOutstanding"
        text = "There were 1,000,000 Class A shares and 250,000 Class B shares outstanding.\n"
        parts = (concept, "1,000", None), (concept, "250", "ClassB")
        assert with_parts(*parts, cover=text).values()["shares_outstanding"] == 1_250_000

    def test_tagged_common_classes_are_added(self):
        concept = "dei:EntityCommonStockSharesOutstanding"
        parts = (concept, "1,000", "ClassA"), (concept, "250", "ClassB"), (concept, "70", "PreferredStock")
        assert with_parts(*parts).values()["shares_outstanding"] == 1_250_000


@pytest.mark.slow
@pytest.mark.parametrize("layout", [as_html, as_plain])
def test_mutated_notes_give_figures_in_keeping_with_the_accounts(layout):
    rng = random.Random(14)
    sentence = "Maturities of debt are $400 in 2006, none in 2007 through 2009 and $4,000 thereafter.\n"
    across = "Revolver|2006|2007|2008|Total\nDebt|400|1,000|3,000|4,400\nNet availability|3,000|200|3,200\n"
    notes = f"{UNUSED}\n{DAY} $3 million and $1 million, respectively, were unused.\n{TABLE}{sentence}{across}"
    schedules = 0
    for _ in range(60):
        cover = COVER + mutated("On March 1, 2006, 1,250,000 Class A shares were outstanding.", rng) + "\n"
        try:
            values = read(layout(cover + STATEMENTS + mutated(notes, rng))).values()
        except FilingError:
            continue
        amounts = [values[item] for item in MATURITIES if item in values]
        assert all(math.isfinite(value) for value in values.values())
        assert min(amounts, default=0) >= 0
        assert sum(amounts) <= 1.35 * 4_400_000
        assert 0 <= values.get("undrawn_facilities", 0) < 3 * 12_340_000
        schedules += bool(amounts)
    assert schedules > 10
