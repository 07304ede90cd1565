"""Whether the company itself is in a proceeding. Every sentence here is invented."""

import pytest

from textrisk_lexicons import read_facts
from textrisk_lexicons.insolvency import own_insolvency

COMPANY = "Orrelby Mills, Inc."
PETITION = "voluntary petitions for relief under Chapter 11 of the Bankruptcy Code"


def insolvency(text):
    return own_insolvency(read_facts(text, COMPANY), COMPANY)


@pytest.mark.parametrize(
    "sentence",
    [
        f"On May 3, 2024, we filed {PETITION}.",
        f'On June 3 (the "Petition Date"), the Company and certain subsidiaries (the "Debtors") filed {PETITION}.',
        f"Orrelby Mills, Inc. and substantially all of its U.S. subsidiaries filed {PETITION}.",
        f"The Company, together with its subsidiaries, has filed {PETITION}.",
        f"On June 3, 2024, Orrelby Mills, Inc., Orrelby Finance LLC and six other subsidiaries filed {PETITION}.",
        f"On June 3, 2024, the Debtors, including the Company, filed {PETITION}.",
        "We continue to operate our business as debtors-in-possession.",
        "The Company is currently operating as a debtor-in-possession under Chapter 11.",
        "Orrelby Mills, Inc. announced that it and its subsidiaries filed voluntary petitions.",
        "The Company said that it had filed for Chapter 11.",
        "Voluntary petitions under Chapter 11 were filed by the Company.",
        "The Company is in receivership.",
        "In March the Company was placed in receivership.",
        "The court appointed a receiver over substantially all of our assets.",
        "The Company filed for bankruptcy on June 3, 2024.",
        "We filed for protection under the Companies' Creditors Arrangement Act.",
    ],
)
def test_the_companys_own_proceeding_is_found(sentence):
    assert insolvency(sentence) == sentence


@pytest.mark.parametrize(
    "text",
    [
        f"We expect to file {PETITION}.",
        "We entered into a restructuring support agreement with our noteholders.",
        "We are in talks with our lenders about a restructuring of our debt.",
        f"Our principal subsidiary filed {PETITION}.",
        f"Orrelby Finance LLC, a subsidiary of the Company, filed {PETITION}.",
        f"Certain of the Company's subsidiaries filed {PETITION}.",
        f"We learned that our largest customer filed {PETITION}.",
        "A court appointed a trustee for the Registrant's clearing subsidiary.",
        "We are considering a Chapter 11 filing.",
        f"If the talks fail, we may file {PETITION}.",
        f"On May 3, 2024, we filed {PETITION}. We emerged from Chapter 11 on August 1, 2024.",
        "The Company commenced a Chapter 11 case in March and received the court's confirmation of its plan in April.",
    ],
)
def test_anything_short_of_it_is_not(text):
    assert insolvency(text) is None


def test_a_name_that_the_sentence_defines_need_not_be_given():
    sentence = f'On May 3, 2024, Orrelby Mills, Inc. (the "Company") announced that it filed {PETITION}.'
    assert own_insolvency(read_facts(sentence)) == sentence
