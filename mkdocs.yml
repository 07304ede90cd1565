# The manual as a site. It works from local files, and loads nothing from any other host.
site_name: textrisk
site_description: Probability of default, with its reasons, from the text and accounts of SEC annual filings
strict: true
exclude_docs: |
  /generate/
  __pycache__/

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false
  features: [navigation.tabs, navigation.indexes, navigation.footer, navigation.top, search.highlight, toc.follow]
  palette:
    - {media: "(prefers-color-scheme: light)", scheme: default, primary: blue grey, accent: blue}
    - {media: "(prefers-color-scheme: dark)", scheme: slate, primary: blue grey, accent: blue}
extra_css: [assets/site.css]
extra:
  generator: false
  polyfills: [assets/iframe-worker.js]

plugins:
  - search:
      separator: '[\s\-.,:()\[\]"`/]+'
  - offline

markdown_extensions:
  - tables
  - toc: {permalink: true}
  - pymdownx.highlight: {pygments_lang_class: true}
  - pymdownx.superfences

nav:
  - Home: index.md
  - Start:
      - start/install.md
      - start/tutorial.md
      - start/concepts.md
      - start/glossary.md
  - Guides:
      - guides/score-filings.md
      - guides/find-credit-facts.md
      - guides/grade-typed-accounts.md
      - guides/build-a-pack.md
      - guides/excel.md
      - guides/http-service.md
      - guides/batches.md
      - guides/company-history.md
      - guides/check-data-quality.md
      - guides/build-a-panel.md
      - guides/train-a-model.md
      - guides/survival-and-early-warning.md
      - guides/topics.md
      - guides/troubleshooting.md
  - Methods:
      - methods/model-card.md
      - methods/grades-market-and-peers.md
      - methods/text-signals.md
      - methods/credit-facts.md
      - methods/reading-filings.md
      - methods/reading-financials.md
      - methods/ifrs-9.md
      - methods/irb-capital.md
      - methods/value-at-risk.md
      - methods/stress-mapping.md
      - methods/validation-measures.md
      - methods/commonality.md
      - methods/bibliography.md
  - Reference:
      - Python:
          - reference/python/index.md
          - reference/python/filings.md
          - reference/python/accounts-and-ratings.md
          - reference/python/text.md
          - reference/python/companies.md
          - reference/python/pack.md
          - reference/python/migration.md
          - reference/python/provisions.md
          - reference/python/capital.md
          - reference/python/value-at-risk.md
          - reference/python/stress.md
          - reference/python/data-quality.md
          - reference/python/training.md
          - reference/python/validation.md
          - reference/python/topics.md
          - reference/python/tables-and-store.md
          - reference/python/errors.md
      - reference/formulas.md
      - reference/commands.md
      - reference/http.md
      - reference/loan-columns.md
      - reference/score-columns.md
      - reference/assumptions.md
      - reference/quality-rules.md
      - reference/table-formats.md
      - reference/edgar.md
      - reference/environment.md
      - reference/limits.md
      - reference/stored-formats.md
  - Evidence:
      - evidence/accuracy.md
      - evidence/training-results.md
      - evidence/speed.md
  - Architecture: architecture.md
