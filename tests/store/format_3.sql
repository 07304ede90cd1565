BEGIN TRANSACTION;
CREATE TABLE features (
	sha256 VARCHAR(64) NOT NULL, 
	lexicon_version TEXT NOT NULL, 
	features JSON NOT NULL, 
	disclosures JSON NOT NULL, 
	facts JSON, 
	PRIMARY KEY (sha256), 
	FOREIGN KEY(sha256) REFERENCES filings (sha256)
);
INSERT INTO "features" VALUES('1372ef9f0c805ff1498042f2a7921493805cc827374d2bd850317150543124b8','2.0','{"pneg": 0.03773584905660377, "ppos": 0.006289308176100629, "punc": 0.0020964360587002098, "plit": 0.008385744234800839, "pmods": 0.0020964360587002098, "pmodw": 0.0, "senti": -0.031446540880503145, "NEG": 18.0, "POS": 0.0, "UNC": 1.0, "LIT": 4.0, "M1": 1.0, "M3": 0.0, "PNEG": 0.05309734513274336, "PPOS": 0.0, "PUNC": 0.0029498525073746312, "PLIT": 0.011799410029498525, "PM1": 0.0029498525073746312, "PM3": 0.0, "SENTI_MDA": -0.03773584905660377, "PCNEG": 0.35714285714285715, "PCPOS": 0.0, "PCNEU": 0.6428571428571429, "tone_negative": 0.4642857142857143, "tone_positive": 0.07142857142857142, "going_concern": 1.0, "covenant_breach": 1.0, "payment_default": 0.0, "restructuring": 0.0, "material_weakness": 0.0, "delisting": 0.0, "restatement": 0.0}','[["covenant_breach", "At December 31, 2008 we were not in compliance with the fixed charge coverage covenant in the credit facility."], ["going_concern", "Our recurring losses and the expiry of the waiver raise substantial doubt about our ability to continue as a going concern."]]','{"facts": [{"kind": "going_concern", "sentence": "Our recurring losses and the expiry of the waiver raise substantial doubt about our ability to continue as a going concern.", "status": "happened", "date": null, "amount": null, "size": null, "size_of": null, "mentions": 1, "place": "MD&A", "gravity": "grave"}, {"kind": "covenant_breach", "sentence": "At December 31, 2008 we were not in compliance with the fixed charge coverage covenant in the credit facility.", "status": "happened", "date": "2008-12-31", "amount": null, "size": null, "size_of": null, "mentions": 1, "place": "MD&A", "gravity": "grave"}, {"kind": "supplier_pressure", "sentence": "Several suppliers have shortened our payment terms or now require cash in advance.", "status": "happened", "date": null, "amount": null, "size": null, "size_of": null, "mentions": 1, "place": "MD&A", "gravity": "adverse"}, {"kind": "impairment", "sentence": "We closed 31 stores and recorded impairment and restructuring charges of $38.5 million.", "status": "happened", "date": null, "amount": 38500000.0, "size": 0.07403846153846154, "size_of": "total_assets", "mentions": 1, "place": "MD&A", "gravity": "adverse"}, {"kind": "retrenchment", "sentence": "We closed 31 stores and recorded impairment and restructuring charges of $38.5 million.", "status": "happened", "date": null, "amount": 38500000.0, "size": 0.07403846153846154, "size_of": "total_assets", "mentions": 2, "place": "MD&A", "gravity": "adverse"}, {"kind": "cash_burn", "sentence": "We used $47.9 million of cash in operations, and ended the year with $8.6 million.", "status": "happened", "date": null, "amount": 47900000.0, "size": 0.09211538461538461, "size_of": "total_assets", "mentions": 2, "place": "MD&A", "gravity": "adverse"}], "ended": [], "text_read": "the whole report", "as_of": "2008-12-31", "insolvency": null, "filed": null, "tickers": []}');
CREATE TABLE filings (
	sha256 VARCHAR(64) NOT NULL, 
	build TEXT NOT NULL, 
	cik BIGINT, 
	company TEXT, 
	form TEXT, 
	fiscal_year BIGINT, 
	period_end DATE, 
	sic INTEGER, 
	financials JSON NOT NULL, 
	PRIMARY KEY (sha256)
);
INSERT INTO "filings" VALUES('1372ef9f0c805ff1498042f2a7921493805cc827374d2bd850317150543124b8','32793c5b470b',NULL,'Orrelby Stores (Invented) Corp.','10-K',2008,'2008-12-31',NULL,'{"figures": {"cash": {"value": 8600000.0, "source": "balance sheet: Cash and cash equivalents (thousands)"}, "receivables": {"value": 24300000.0, "source": "balance sheet: Accounts receivable, net (thousands)"}, "inventory": {"value": 171500000.0, "source": "balance sheet: Inventories (thousands)"}, "current_assets": {"value": 204400000.0, "source": "balance sheet: Total current assets (thousands)"}, "total_assets": {"value": 520000000.0, "source": "balance sheet: Total assets (thousands)"}, "short_term_debt": {"value": 168000000.0, "source": "balance sheet: Current portion of long-term debt (thousands)"}, "current_liabilities": {"value": 307800000.0, "source": "balance sheet: Total current liabilities (thousands)"}, "long_term_debt": {"value": 210000000.0, "source": "balance sheet: Long-term debt (thousands)"}, "total_liabilities": {"value": 562300000.0, "source": "balance sheet: Total liabilities (thousands)"}, "retained_earnings": {"value": -162300000.0, "source": "balance sheet: Accumulated deficit (thousands)"}, "book_equity": {"value": -42300000.0, "source": "balance sheet: Total stockholders'' equity (deficit) (thousands)"}, "total_debt": {"value": 378000000.0, "source": "derived: short-term debt + long-term debt"}, "sales": {"value": 912400000.0, "source": "income statement: Net sales (thousands)"}, "cost_of_goods_sold": {"value": 583000000.0, "source": "income statement: Cost of sales (thousands)"}, "gross_profit": {"value": 329400000.0, "source": "income statement: Gross profit (thousands)"}, "operating_expenses": {"value": 974400000.0, "source": "derived: sales - ebitda"}, "ebitda": {"value": -62000000.0, "source": "derived: ebit + depreciation and amortization"}, "depreciation_and_amortization": {"value": 34200000.0, "source": "cash-flow statement: Depreciation and amortization (thousands)"}, "ebit": {"value": -96200000.0, "source": "income statement: Operating loss (thousands)"}, "interest_expense": {"value": 41700000.0, "source": "income statement: Interest expense (thousands)"}, "net_income": {"value": -151300000.0, "source": "income statement: Net loss (thousands)"}, "operating_cash_flow": {"value": -47900000.0, "source": "cash-flow statement: Net cash provided by (used in) operating activities (thousands)"}, "market_value": {"value": 31400000.0, "source": "cover page (public float, a proxy for market value)"}}, "warnings": [], "currency": "USD", "industry": null, "periods": [{"end": "2008-12-31", "months": 12, "figures": {"cash": {"value": 8600000.0, "source": "balance sheet: Cash and cash equivalents (thousands)"}, "receivables": {"value": 24300000.0, "source": "balance sheet: Accounts receivable, net (thousands)"}, "inventory": {"value": 171500000.0, "source": "balance sheet: Inventories (thousands)"}, "current_assets": {"value": 204400000.0, "source": "balance sheet: Total current assets (thousands)"}, "total_assets": {"value": 520000000.0, "source": "balance sheet: Total assets (thousands)"}, "short_term_debt": {"value": 168000000.0, "source": "balance sheet: Current portion of long-term debt (thousands)"}, "current_liabilities": {"value": 307800000.0, "source": "balance sheet: Total current liabilities (thousands)"}, "long_term_debt": {"value": 210000000.0, "source": "balance sheet: Long-term debt (thousands)"}, "total_liabilities": {"value": 562300000.0, "source": "balance sheet: Total liabilities (thousands)"}, "retained_earnings": {"value": -162300000.0, "source": "balance sheet: Accumulated deficit (thousands)"}, "book_equity": {"value": -42300000.0, "source": "balance sheet: Total stockholders'' equity (deficit) (thousands)"}, "total_debt": {"value": 378000000.0, "source": "derived: short-term debt + long-term debt"}, "sales": {"value": 912400000.0, "source": "income statement: Net sales (thousands)"}, "cost_of_goods_sold": {"value": 583000000.0, "source": "income statement: Cost of sales (thousands)"}, "gross_profit": {"value": 329400000.0, "source": "income statement: Gross profit (thousands)"}, "operating_expenses": {"value": 974400000.0, "source": "derived: sales - ebitda"}, "ebitda": {"value": -62000000.0, "source": "derived: ebit + depreciation and amortization"}, "depreciation_and_amortization": {"value": 34200000.0, "source": "cash-flow statement: Depreciation and amortization (thousands)"}, "ebit": {"value": -96200000.0, "source": "income statement: Operating loss (thousands)"}, "interest_expense": {"value": 41700000.0, "source": "income statement: Interest expense (thousands)"}, "net_income": {"value": -151300000.0, "source": "income statement: Net loss (thousands)"}, "operating_cash_flow": {"value": -47900000.0, "source": "cash-flow statement: Net cash provided by (used in) operating activities (thousands)"}}, "warnings": []}, {"end": "2007-12-31", "months": 12, "figures": {"cash": {"value": 21900000.0, "source": "balance sheet: Cash and cash equivalents (thousands)"}, "receivables": {"value": 31200000.0, "source": "balance sheet: Accounts receivable, net (thousands)"}, "inventory": {"value": 226400000.0, "source": "balance sheet: Inventories (thousands)"}, "current_assets": {"value": 279500000.0, "source": "balance sheet: Total current assets (thousands)"}, "total_assets": {"value": 670000000.0, "source": "balance sheet: Total assets (thousands)"}, "short_term_debt": {"value": 12000000.0, "source": "balance sheet: Current portion of long-term debt (thousands)"}, "current_liabilities": {"value": 183200000.0, "source": "balance sheet: Total current liabilities (thousands)"}, "long_term_debt": {"value": 331000000.0, "source": "balance sheet: Long-term debt (thousands)"}, "total_liabilities": {"value": 561000000.0, "source": "balance sheet: Total liabilities (thousands)"}, "retained_earnings": {"value": -11000000.0, "source": "balance sheet: Accumulated deficit (thousands)"}, "book_equity": {"value": 109000000.0, "source": "balance sheet: Total stockholders'' equity (deficit) (thousands)"}, "total_debt": {"value": 343000000.0, "source": "derived: short-term debt + long-term debt"}, "sales": {"value": 1126000000.0, "source": "income statement: Net sales (thousands)"}, "cost_of_goods_sold": {"value": 664300000.0, "source": "income statement: Cost of sales (thousands)"}, "gross_profit": {"value": 461700000.0, "source": "income statement: Gross profit (thousands)"}, "operating_expenses": {"value": 1100900000.0, "source": "derived: sales - ebitda"}, "ebitda": {"value": 25100000.0, "source": "derived: ebit + depreciation and amortization"}, "depreciation_and_amortization": {"value": 36900000.0, "source": "cash-flow statement: Depreciation and amortization (thousands)"}, "ebit": {"value": -11800000.0, "source": "income statement: Operating loss (thousands)"}, "interest_expense": {"value": 33000000.0, "source": "income statement: Interest expense (thousands)"}, "net_income": {"value": -29600000.0, "source": "income statement: Net loss (thousands)"}, "operating_cash_flow": {"value": 11400000.0, "source": "cash-flow statement: Net cash provided by (used in) operating activities (thousands)"}}, "warnings": []}], "flow_basis": "year"}');
CREATE TABLE inputs (
	name TEXT NOT NULL, 
	sha256 VARCHAR(64) NOT NULL, 
	details JSON NOT NULL, 
	PRIMARY KEY (name), 
	FOREIGN KEY(sha256) REFERENCES filings (sha256)
);
INSERT INTO "inputs" VALUES('files cbd66bff66932aaff3cd02cae2d3ac6732d984f7037427ba84c2f2945f6216b5','1372ef9f0c805ff1498042f2a7921493805cc827374d2bd850317150543124b8','{"exhibits": null}');
CREATE TABLE portfolio_runs (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	sha256 TEXT NOT NULL, 
	as_of DATE NOT NULL, 
	ran_at DATETIME NOT NULL, 
	totals JSON NOT NULL, 
	record JSON NOT NULL, 
	loans BLOB NOT NULL, 
	PRIMARY KEY (id)
);
CREATE TABLE quality_cases (
	run INTEGER NOT NULL, 
	control TEXT NOT NULL, 
	part INTEGER NOT NULL, 
	content BLOB NOT NULL, 
	PRIMARY KEY (run, control, part), 
	FOREIGN KEY(run) REFERENCES quality_runs (id)
);
CREATE TABLE quality_figures (
	name TEXT NOT NULL, 
	control TEXT NOT NULL, 
	period DATE NOT NULL, 
	content BLOB NOT NULL, 
	PRIMARY KEY (name, control, period)
);
CREATE TABLE quality_incidents (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	control TEXT NOT NULL, 
	description TEXT NOT NULL, 
	owner TEXT NOT NULL, 
	priority TEXT NOT NULL, 
	state TEXT NOT NULL, 
	first_period DATE NOT NULL, 
	last_period DATE NOT NULL, 
	history JSON NOT NULL, 
	PRIMARY KEY (id)
);
CREATE TABLE quality_results (
	run INTEGER NOT NULL, 
	control TEXT NOT NULL, 
	status TEXT NOT NULL, 
	checked BIGINT NOT NULL, 
	failed BIGINT NOT NULL, 
	details JSON NOT NULL, 
	commonality JSON, 
	PRIMARY KEY (run, control), 
	FOREIGN KEY(run) REFERENCES quality_runs (id)
);
CREATE TABLE quality_runs (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	rules_sha256 TEXT NOT NULL, 
	version TEXT NOT NULL, 
	period DATE NOT NULL, 
	ran_at DATETIME NOT NULL, 
	inputs JSON NOT NULL, 
	PRIMARY KEY (id)
);
CREATE TABLE scores (
	sha256 VARCHAR(64) NOT NULL, 
	build TEXT NOT NULL, 
	model_version TEXT NOT NULL, 
	lexicon_version TEXT NOT NULL, 
	scored_at DATETIME NOT NULL, 
	pd DOUBLE, 
	rating TEXT, 
	result JSON NOT NULL, 
	PRIMARY KEY (sha256, build), 
	FOREIGN KEY(sha256) REFERENCES filings (sha256)
);
INSERT INTO "scores" VALUES('1372ef9f0c805ff1498042f2a7921493805cc827374d2bd850317150543124b8','32793c5b470b','1-ac868881','2.0','2026-12-24 20:28:43.070614',2.84434396602671668574e-01,'CCC','{"file": null, "cik": null, "company": "Orrelby Stores (Invented) Corp.", "form": "10-K", "fiscal_year": 2008, "pd": 0.28443439660267167, "rating": "CCC", "percentile": 0.9977693763899239, "pd_basis": "accounts and text", "pd_accounting": 0.28443439660267167, "pd_text": 0.046817749581677795, "mda_status": "found", "going_concern": true, "disclosures": "going_concern, covenant_breach", "z_score": 0.5020437078482609, "z_zone": "distress", "z_prime": 0.7377814969083023, "z_double_prime": -3.6441150077292437, "tone_negative": 0.4642857142857143, "tone_positive": 0.07142857142857142, "topics": "Debt and covenants 36%; Retail and restaurants 12%; Economy and pandemic 11%", "reasons": "The firm made a loss: net income of -$151 million, against $4.2 million for a typical listed firm. The market puts a low value on the business: market value / assets of 0.06x, against 1.19x for a typical listed firm. The equity cushion beneath creditors is thin: market value / liabilities of 0.06x, against 2.37x for a typical listed firm.", "warnings": "The MD&A is unlike those of the large rated firms that the text model learned from, so it counts for less.", "error": null, "period_end": "2008-12-31", "sic": null, "total_assets": 520000000.0, "current_assets": 204400000.0, "cash": 8600000.0, "receivables": 24300000.0, "inventory": 171500000.0, "total_liabilities": 562300000.0, "current_liabilities": 307800000.0, "short_term_debt": 168000000.0, "long_term_debt": 210000000.0, "book_equity": -42300000.0, "retained_earnings": -162300000.0, "sales": 912400000.0, "cost_of_goods_sold": 583000000.0, "gross_profit": 329400000.0, "operating_expenses": 974400000.0, "ebitda": -62000000.0, "depreciation_and_amortization": 34200000.0, "ebit": -96200000.0, "interest_expense": 41700000.0, "net_income": -151300000.0, "operating_cash_flow": -47900000.0, "market_value": 31400000.0, "market_value_basis": "public float", "exhibits": null, "accession": null, "filing_date": null, "model_version": "1-ac868881", "lexicon_version": "2.0", "topics_version": "1-1a5990a3", "sha256": "1372ef9f0c805ff1498042f2a7921493805cc827374d2bd850317150543124b8", "total_debt": 378000000.0, "capital_expenditure": null, "debt_to_ebitda": null, "interest_cover": -1.486810551558753, "free_cash_flow": null, "dividends": null, "operating_leases": null, "finance_leases": null, "undrawn_facilities": null, "debt_due_year_1": null, "debt_due_year_2": null, "debt_due_year_3": null, "debt_due_year_4": null, "debt_due_year_5": null, "debt_due_later": null, "shares_outstanding": null, "currency": "USD", "flow_basis": "year", "facts": "going_concern, covenant_breach, supplier_pressure, impairment, retrenchment, cash_burn", "text_read": "the whole report"}');
CREATE TABLE sections (
	sha256 VARCHAR(64) NOT NULL, 
	name TEXT NOT NULL, 
	status TEXT NOT NULL, 
	source TEXT NOT NULL, 
	warnings JSON NOT NULL, 
	text BLOB NOT NULL, 
	PRIMARY KEY (sha256, name), 
	FOREIGN KEY(sha256) REFERENCES filings (sha256)
);
INSERT INTO "sections" VALUES('1372ef9f0c805ff1498042f2a7921493805cc827374d2bd850317150543124b8','mda','found','Item 7','[]',X'785E6D564D6FDB3810BDFB57CCC1B9B94464B7F938065DEC6E81ED16D816E8999246F62014E9929415FFFB7D435AF622D8438044A266DEBCF7E631DF4E1C4FC2F3EA275362E76898A2973C4526EB7B6AB9EFC5EF291F6298F607DA365B726C13F79472889C483C5E327D957EE694CB47FAF7F730E583A1DF2575D6D1F6FEFE89669BCAAB31E05C2FC320DDE4329DD946AD12A64807D1AA67437F861178AC43834151A5838D47775ECE8D36BE724E1BBC9C395237E1B39163A25F93753208E00D01CF23F79237055417C6236741F984F3998E513A54CF813A0C141599441DAA7B35AB7F38015AA230D0B723479B25F8B4FA9BF30553CF285D58689EEFB4C6FAB9D99A8F348A7338AA3087DBE48019C348EB66D36C1FCCFDFF9F7A34F419106DB4ADC3E84AEEAD9913AFBD1EEF0C7D2FA42C7A286933B74932530C89A9D9DE6DA8C57C98E74C91470B2C96D268C122AA679D495568A784A22999D51FF8301128DD2B6C651B03ED1E4C7357717F6CCCBD16E5CE4EE8304341A5BFA73ECC9E920BF387319CD425FB10FA64E8A587A9B2A0FE1EB427F058AAB667D06476CBF88660B9CE01744FBB66B1934A15B90BB1C763011F1247F6D557B05B8E53077396CAB0C41E54609EF5EEC97CBAD5FD065242950DE7D021D12C3D2B8545AA07B3BD6A7051A6314FD7EF575F7C66ED45FC76648F91C52F72EBF7E0E3F1DDF7BBDD4D56D80DFD40708831CCE839AA9493EF6154952BF229B84257B5270DB61327F94C366301F6079CAB62804A507465C3623741E3C9BAA91892206998ADEFB0AA7BC80CC05ABFE781232A53B66F8092B027867E40710FFB56320070DD7C6A6E5A6CCA7A58FD6A967C8061AE8795DEEDB379B84E6CEBC6E2C70947B3FA4B7E4D8239801F1A7DB647C9D8786C10C060C33458609B1EBC3D9AE76B1594ED6C3A9485BE6E58DD54065535444AA30268FD74436048052E937D68CB12BE275212B2AC438621C0000BBB18410EE0A2191C3BB5295B9F05FCE12D280518656E21EB0B1C5BD55395B405F2275AFF5AB1E851F127B812517581FC864913D9931567DBAA6661195B7423AE2CA58EB7ECA0CE878D66AC0B284BD3F1A894263AD893B60C3117D36AC3A33D973D803347783E920F33AC01EA61AE8549DB9FD40E66F592E937EE786CE1A55DB3B9E4AFEE2E4EFB90957655DC49B14F194BB10DF2A67496CDC201C575F9C583B025EBDFD15DDDE5543660DF83A88C221604080AA02E7C8D4D025000F7F482E475B4BB2FA89E2B7F58973233304446726B30408D9AE425AD163940B2E6370CEE736D2CE8EBCB85A591AF5CADB7CD2D64A16D83244BEC05AF175B8003A02981229D06BDCA7F110E3B8E85C783B2B83DB7B841CAD558FDA1E4430DDC60270D1504DE4AFD883505AA2570507CB909CBE8E745F20B29D18ABAEAE64484E9D422E65ADC9BEFD1740166F513D61C5511B23557215CF42521B0B700C8AFFADCF30C3BD41D5404480868A06CE1B6BCDC0BC5311E810E2BE8501324830B8A505062C62546A1CD7A73309CA1B985B0E93A3EE67239150F62F1798F265F6DC6DF69F5630EE4D0D121BA17074F506F42FA833145A0652E815FFF79A8E2979B0A7ACB48BD1D61B89AE98FB7FBB44C590C021451ABAEFF13B8A53E8A805067E7340902EF5FA6391CC6');
INSERT INTO "sections" VALUES('1372ef9f0c805ff1498042f2a7921493805cc827374d2bd850317150543124b8','risk_factors','absent','','[]',X'785E030000000001');
CREATE TABLE textrisk_format (
	version_num VARCHAR(32) NOT NULL, 
	PRIMARY KEY (version_num)
);
INSERT INTO "textrisk_format" VALUES('3');
CREATE INDEX ix_filings_cik ON filings (cik);
COMMIT;
