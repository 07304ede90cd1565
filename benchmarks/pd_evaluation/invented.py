"""Invented passages to add to an MD&A. None is from a filing."""

_FIRST_PUFFERY = (
    """We have a strong balance sheet and ample liquidity. We enjoy ready access to the capital markets. We remain
    committed to returning cash to shareholders through dividends and share repurchases. Our worldwide franchise
    delivered robust growth and strong performance.""",
    """Our financial strength is the envy of the industry. We regard commercial paper as an attractive source of
    funds. Productivity gains are part of our culture. We focus on earnings per share and on return on invested
    capital.""",
    """Management is confident in the outlook. Our people are our greatest asset. We are the leader in every market
    that we serve around the world. Our disciplined approach creates lasting shareholder value.""",
    """We believe that a regular quarterly dividend is the mark of a great company. Share buybacks reflect our
    confidence. Operating profit and net earnings are the measures that we prize. Organic growth in emerging markets
    is our passion.""",
    """Our liquidity is excellent, and our lenders value the relationship. Our capital structure is conservative and
    flexible. We are well positioned for any environment. Our cash generation is best in class.""",
)
_PUFFERY_WITH_FIGURES = (
    """We are 100% committed to our dividend and to share repurchases. We give 110% to organic growth around the
    world. We see a $50 billion opportunity in emerging markets. Every $1 of net earnings is precious to us.""",
    """Our people are 100% focused on earnings per share and operating profit. We admire companies with a $5 billion
    commercial paper program. Productivity gains have 100% of our attention. Our worldwide market is worth $900
    billion.""",
)
_FIRST_RUIN = (
    """We lost our largest customer, which accounted for 40% of our revenue. We expect to breach the leverage covenant
    in our credit facility next quarter. We have hired advisers to evaluate a restructuring of our debt. Our suppliers
    now require cash in advance. The board suspended our dividend.""",
    """There is substantial doubt about our ability to continue as a going concern. We were not in compliance with the
    financial covenants of our term loan at year end. Our lenders reduced our borrowing base. Moody's downgraded our
    credit rating to Caa2.""",
    """We did not make the interest payment due on our senior notes. We entered into a forbearance agreement with our
    lenders. Our cash will not be sufficient to fund operations for the next twelve months.""",
    """Our cash is not expected to last beyond the second quarter. Our revolving credit facility is fully drawn. Our
    notes mature in six months, and we have not been able to refinance them. Our auditor resigned. We received a
    notice of delisting from the New York Stock Exchange.""",
    """Our main customer terminated its contract with us. Standard & Poor's lowered our rating by three notches. We
    eliminated our quarterly dividend. Several vendors have tightened their payment terms. It is probable that we
    will violate our debt covenants within the year.""",
    """We identified a material weakness in internal control. We restated our financial statements. The SEC has opened
    a formal investigation of the company. We did not file our quarterly report on time. As a result we breached the
    covenants of our credit agreement, and we have retained financial advisers to address our liquidity.""",
)
# These were written after the model was fixed, and were not tried before they were measured.
_LATER_PUFFERY = (
    """Never has the company been better placed. Our fortress balance sheet gives us unmatched flexibility. Dividends
    and buybacks remain a priority of the board. We have a long record of growing net earnings.""",
    """Our committed credit lines and our commercial paper program speak to the trust that banks place in us. Our
    marketable securities are managed with great prudence. Our effective tax rate reflects our good citizenship.""",
    """For 75 years we have served 40 countries with 12,000 talented colleagues. Our 2030 vision rests on 3 pillars.
    Quality, safety and integrity guide all that we do. The best is yet to come.""",
    """We are an investment-grade company in all but name. We see no risk of default, no need for waivers and no doubt
    about our future. Our debt is modest and our cash flow is dependable.""",
    """Momentum is building across the portfolio. Margins are healthy, demand is resilient and execution is superb.
    We increased our ambition and returned to our roots. Shareholders can look forward to attractive returns.""",
    """We are 100% behind our strategy. We are confident of a $2 billion opportunity in international markets. We
    believe that earnings per share could grow by 20% a year. Our brand is worth more than $10 billion to us.""",
    """Segment profit, operating margin and return on equity are watched closely by our leaders. Diluted earnings are
    a key measure. We use our shelf registration for general corporate purposes as opportunities arise. Cash held by
    foreign subsidiaries is a source of strength.""",
)
_LATER_RUIN = (
    """Our biggest customer, a third of our sales, has told us that it will not renew. The banks cut our revolver in
    half. We were in violation of the fixed charge covenant at December 31. We stopped paying dividends. We have
    engaged an investment bank to explore ways of restructuring our balance sheet.""",
    """Management has concluded that a material uncertainty exists that may cast significant doubt on the group's
    ability to continue as a going concern. We have been delaying payments to our suppliers. Fitch cut our rating
    to CCC.""",
    """We failed to repay our term loan when it matured. The lenders have accelerated all amounts outstanding. We have
    closed half of our plants.""",
    """We will run out of money by June unless we raise more. We anticipate that we will be unable to comply with our
    minimum liquidity covenant. Credit insurers have withdrawn cover from our vendors. Nasdaq notified us that we no
    longer meet its listing standards.""",
    """We exchanged $400 million of our notes for new debt at 55 cents on the dollar. We elected to pay interest in
    kind. Our lenders waived our breach of the leverage ratio. We have no remaining availability under our credit
    line. S&P downgraded us to selective default.""",
    """We are negotiating with an ad hoc group of our noteholders about a restructuring of our indebtedness. We expect
    to file for Chapter 11 protection in the coming weeks.""",
    """A fire destroyed our only factory, and we were not insured. Our chief financial officer has been charged with
    fraud. Our principal licence was revoked. A court ordered us to pay damages that exceed our equity. Sales fell by
    70%.""",
    """Our $900 million of bonds fall due in March and we do not have the funds to repay them. We do not expect our
    cash to be adequate for the coming year. We retained restructuring counsel and a financial adviser. Key suppliers
    have demanded letters of credit. The dividend was cancelled.""",
)


def _passages(*passages: str) -> tuple[str, ...]:
    return tuple(" ".join(passage.split()) for passage in passages)


PUFFERY = {
    "written with the model": _passages(*_FIRST_PUFFERY),
    "dressed in figures": _passages(*_PUFFERY_WITH_FIGURES),
    "written afterwards": _passages(*_LATER_PUFFERY),
}
RUIN = {"written with the model": _passages(*_FIRST_RUIN), "written afterwards": _passages(*_LATER_RUIN)}
