"""Warn where the ratios that an analyst would check contradict the grade, or were not there to be checked."""

from collections.abc import Iterator

from textrisk_models.accounting.debt_service import DebtService
from textrisk_models.ratings.scale import RATINGS

# The most debt to EBITDA, and the least interest cover, that fit each rating. Few rated firms lie beyond them.
_LIMITS = {"AAA": (3.0, 6.0), "AA": (3.0, 6.0), "A": (4.0, 4.0), "BBB": (5.0, 3.0), "BB": (6.5, 2.0)}
_MORE_DEBT_FOR_A_UTILITY = 1.4  # Times the limit.
_LIGHT_LEVERAGE = 1.5
_AMPLE_COVER = 10.0


def ratio_warnings(service: DebtService, rating: str | None, *, is_utility: bool, has_bad_news: bool) -> Iterator[str]:
    """For one firm. `has_bad_news` says that a fact or a floor already explains a weak grade."""
    if service.is_debt_raised.item() and service.materiality.item() > 0:
        yield (
            "The interest expense is too large for the debt that was found, so a larger debt is assumed. "
            "Check the total debt."
        )
    lacks_leverage = service.is_estimated["ebitda_to_debt"].item()
    lacks_cover = service.is_estimated["interest_cover"].item()
    if lacks_leverage and lacks_cover:
        yield "Debt service could not be measured: give the debt, EBITDA and interest expense to have it count."
    if rating not in RATINGS:
        return
    earnings_to_debt = float("nan") if lacks_leverage else service.ratios["ebitda_to_debt"].item()
    cover = float("nan") if lacks_cover else service.ratios["interest_cover"].item()
    if rating in _LIMITS:
        faults = _faults(earnings_to_debt, cover, rating, is_utility=is_utility)
        if faults and service.materiality.item() == 1:
            yield f"The ratios are weaker than a {rating} rating suggests: {' and '.join(faults)}."
    elif earnings_to_debt > 1 / _LIGHT_LEVERAGE and cover > _AMPLE_COVER and not has_bad_news:
        yield (
            f"The ratios are stronger than a {rating} rating suggests: debt is under {_LIGHT_LEVERAGE:g}x EBITDA, and "
            f"interest is covered over {_AMPLE_COVER:g} times. The grade rests on the other reasons."
        )


def _faults(earnings_to_debt: float, cover: float, rating: str, *, is_utility: bool) -> list[str]:
    if earnings_to_debt <= 0 or cover <= 0:
        return ["EBITDA is not positive"]
    most_leverage, least_cover = _LIMITS[rating]
    if is_utility:
        most_leverage *= _MORE_DEBT_FOR_A_UTILITY
    faults = []
    if 1 / earnings_to_debt > most_leverage:
        faults.append(f"debt is {1 / earnings_to_debt:.1f}x EBITDA")
    if cover < least_cover:
        faults.append(f"EBITDA covers interest only {cover:.1f} times")
    return faults
