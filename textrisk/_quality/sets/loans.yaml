# Controls for a loan book. One whose columns the table lacks is passed over.
# The columns, with their kinds and aliases, are those of textrisk/_columns/loans.py.
name: loans
tables:
  loans:
    key: loan
    period: reporting_date
controls:
  - {id: loan-named, check: required, column: loan}
  - {id: loan-once, check: unique}
  - {id: drawn-given, check: required, column: drawn}
  - {id: drawn-range, check: domain, column: drawn, min: 0}
  - {id: undrawn-range, check: domain, column: undrawn, min: 0}
  - {id: pd-range, check: domain, column: pd, min: 0, max: 1}
  - {id: origination-pd-range, check: domain, column: origination_pd, min: 0, max: 1}
  - {id: lgd-range, check: domain, column: lgd, min: 0, max: 1}
  - {id: ccf-range, check: domain, column: ccf, min: 0, max: 1}
  - {id: rate-range, check: domain, column: rate, min: -0.1, max: 1}
  - {id: term-range, check: domain, column: term, max: 100}
  - {id: age-range, check: domain, column: age, min: 0, max: 100}
  - {id: arrears-range, check: domain, column: days_past_due, min: 0}
  - {id: stage-known, check: domain, column: stage, values: [1, 2, 3, stage 1, stage 2, stage 3, poci]}
  - {id: currency-code, check: format, column: currency, pattern: "[A-Za-z]{3}", severity: warning}
  - {id: started-in-time, check: consistency, rule: origination_date <= period}
  - {id: matures-after-start, check: consistency, rule: maturity_date >= origination_date}
  - {id: within-limit, check: consistency, rule: drawn <= limit, tolerance: 1%}
  - {id: balance-rolls, check: consistency, rule: opening_balance + movements = closing_balance, tolerance: 0.01}
  - {id: arrears-staged, check: consistency, rule: "stage not in (1, 2, 'stage 1', 'stage 2')", when: days_past_due > 90}
  - {id: default-staged, check: consistency, rule: "stage not in (1, 2, 'stage 1', 'stage 2')", when: defaulted}
  - {id: default-pd-staged, check: consistency, rule: "stage not in (1, 2, 'stage 1', 'stage 2')", when: pd = 1}
  - {id: start-unchanged, check: stability, column: origination_date}
  - {id: book-steady, check: stability, total: drawn, change: 25%}
