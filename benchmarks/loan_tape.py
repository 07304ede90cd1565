"""A generated loan tape with no fault in it, its borrowers and its ledger, and 30 controls of every kind."""

import numpy as np
import pandas as pd

ENTITIES = ["Parent", "North Leasing", "Coastal Savings", "Eastern Finance"]
RULES = """
name: tape
owner: Risk data
frequency: monthly
tables:
  loans:
    key: loan
    columns: {loan: text, borrower: text, entity: text, product: text, currency: text, start_date: date,
      maturity_date: date, opening: number, movements: number, drawn: number, limit: number, pd: number, lgd: number,
      days_past_due: integer, stage: integer}
  borrowers:
    key: borrower
  ledger: {}
controls:
  - {id: C01, table: loans, check: balancing}
  - {id: C02, table: loans, check: structure}
  - {id: C03, table: loans, check: format}
  - {id: C04, table: loans, check: format, column: loan, pattern: "L[0-9]+"}
  - {id: C05, table: loans, check: format, column: currency, pattern: "[A-Z]{3}"}
  - {id: C06, table: loans, check: required, column: loan}
  - {id: C07, table: loans, check: required, column: borrower}
  - {id: C08, table: loans, check: required, columns: [drawn, limit]}
  - {id: C09, table: loans, check: required, columns: [pd, lgd]}
  - {id: C10, table: loans, check: required, column: start_date}
  - {id: C11, table: loans, check: unique}
  - {id: C12, table: loans, check: domain, column: product, values: [term, lease, overdraft, mortgage]}
  - {id: C13, table: loans, check: domain, column: currency, values: [EUR, USD, GBP]}
  - {id: C14, table: loans, check: domain, column: stage, values: [1, 2, 3]}
  - {id: C15, table: loans, check: domain, column: pd, min: 0, max: 1}
  - {id: C16, table: loans, check: domain, column: lgd, min: 0, max: 1}
  - {id: C17, table: loans, check: domain, column: drawn, min: 0}
  - {id: C18, table: loans, check: domain, column: days_past_due, min: 0, max: 3650}
  - {id: C19, table: loans, check: reference, column: borrower, against: borrowers, except: [UNKNOWN]}
  - {id: C20, table: loans, check: reference, column: entity, against: ledger}
  - {id: C21, table: loans, check: consistency, rule: start_date <= period}
  - {id: C22, table: loans, check: consistency, rule: maturity_date > start_date}
  - {id: C23, table: loans, check: consistency, rule: opening + movements = drawn, tolerance: 0.01}
  - {id: C24, table: loans, check: consistency, rule: drawn <= limit}
  - {id: C25, table: loans, check: consistency, rule: stage = 3, when: days_past_due > 90}
  - {id: C26, table: loans, check: consistency, rule: lgd <= 60%, when: product = 'mortgage'}
  - {id: C27, table: loans, check: coherence, total: drawn, by: entity, against: ledger.balance, tolerance: 0.01%}
  - {id: C28, table: loans, check: stability, total: drawn, by: product, change: 20%}
  - {id: C29, table: loans, check: stability, column: start_date}
  - {id: C30, table: loans, check: arrival, days: 36500}
"""


def tables(count: int, seed: int = 0) -> dict[str, pd.DataFrame]:
    random, names = np.random.default_rng(seed), np.array([f"B{n}" for n in range(count // 3 + 1)], dtype=object)
    start = np.datetime64("2023-12-31") - random.integers(0, 3000, count)
    opening, arrears = (
        random.lognormal(10, 1.2, count).round(2),
        random.choice([0, 15, 45, 120], count, p=[0.9, 0.05, 0.03, 0.02]),
    )
    movements = (opening * random.uniform(-0.05, 0.02, count)).round(2)

    def choice(values: list[str], shares: list[float]) -> np.ndarray:
        return random.choice(np.array(values, dtype=object), count, p=shares)

    loans = pd.DataFrame(
        {
            "loan": [f"L{number}" for number in range(count)],
            "borrower": random.choice(names, count),
            "entity": choice(ENTITIES, [0.7, 0.15, 0.1, 0.05]),
            "product": choice(["term", "lease", "overdraft", "mortgage"], [0.4, 0.1, 0.2, 0.3]),
            "currency": choice(["EUR", "USD", "GBP"], [0.8, 0.15, 0.05]),
            "start_date": start,
            "maturity_date": np.datetime64("2025-06-30") + random.integers(0, 7000, count),
            "opening": opening,
            "movements": movements,
            "drawn": (opening + movements).round(2),
            "limit": np.ceil(opening * 1.1 / 1000) * 1000,
            "pd": random.lognormal(-4.3, 0.9, count).clip(0.0003, 0.5).round(5),
            "lgd": random.uniform(0.1, 0.6, count).round(3),
            "days_past_due": arrears,
            "stage": 1 + (arrears > 30) + (arrears > 90).astype(int),
        }
    )
    ledger = loans.groupby("entity", as_index=False).agg(balance=("drawn", "sum"))
    return {"loans": loans, "borrowers": pd.DataFrame({"borrower": names}), "ledger": ledger}


def spoilt(loans: pd.DataFrame) -> pd.DataFrame:
    """After a merger has reset one entity's start dates, and with another's PDs in percent."""
    start = loans["start_date"].mask(loans["entity"] == ENTITIES[2], pd.Timestamp("2024-01-15"))
    return loans.assign(start_date=start, pd=loans["pd"] * np.where(loans["entity"] == ENTITIES[3], 100, 1))
