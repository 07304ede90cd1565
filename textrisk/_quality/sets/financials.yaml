# Controls for financials read from filings. One whose columns the table lacks is passed over.
name: financials
severity: warning
tables:
  financials:
    key: [cik, fiscal_year]
    columns:
      cik: {kind: text, also: [firm, firm_id, company_id, gvkey, ticker]}
      fiscal_year: {kind: integer, also: [year, fyear]}
      total_assets: number
      current_assets: number
      cash: number
      total_liabilities: number
      current_liabilities: number
      book_equity: number
      sales: number
      cost_of_goods_sold: number
      gross_profit: number
controls:
  - {id: year-once, check: unique}
  - {id: assets-given, check: required, column: total_assets}
  - {id: assets-range, check: domain, column: total_assets, min: 0}
  - {id: liabilities-range, check: domain, column: total_liabilities, min: 0}
  - {id: sales-range, check: domain, column: sales, min: 0}
  # The tolerance leaves room for small minority interests, which are in neither figure.
  - {id: sheet-balances, check: consistency, rule: total_assets = total_liabilities + book_equity, tolerance: 2%, dimension: accuracy}
  - {id: current-assets-fit, check: consistency, rule: current_assets <= total_assets, tolerance: 0.5%}
  - {id: cash-fits, check: consistency, rule: cash <= total_assets, tolerance: 0.5%}
  - {id: current-liabilities-fit, check: consistency, rule: current_liabilities <= total_liabilities, tolerance: 0.5%}
  - {id: gross-profit-adds-up, check: consistency, rule: sales = cost_of_goods_sold + gross_profit, tolerance: 2%}
  # A slip of units is a factor of 1,000, less whatever the firm really grew or shrank.
  - {id: no-thousandfold-jump, check: stability, column: total_assets, by: cik, over: fiscal_year, factor: 200}
