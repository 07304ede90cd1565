"""Tell an unadjusted split, or a wrong price, from a true jump."""

from dataclasses import replace
from typing import Literal

import numpy as np

from textrisk_models.arrays import Vector
from textrisk_models.market.history import PriceHistory

Splits = Literal["detect", "remove", "none"]
"""`remove` confirms that a jump with a split's ratio is a split. `none` confirms that every move is real."""

_THREE_FOR_TWO = 1.5
_RATIOS = np.array([_THREE_FOR_TWO, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50, 100])
_MIN_JUMP = np.log(1.4)
_LARGE_JUMP = np.log(1.65)
_RARE_JUMP = np.log(3.5)
_JUMP_DEVIATIONS = 4
_FIT_DEVIATIONS = 3
_FIT_RANGE = (0.02, 0.2)
_CLOSE_FIT = 0.1
_MAD_TO_DEVIATION = 1.4826
_MIN_PRICE_AFTER_SPLIT = 5
_MIN_SHARE_OF_HIGH = 0.5
_AFTERMATH = 10
_MIN_AFTERMATH = 3
_TURBULENCE = 2.5
_TO_CONFIRM = "If it was a split, give adjusted prices or splits='remove'. If the move was real, give splits='none'."


def without_splits(history: PriceHistory, splits: Splits = "detect") -> PriceHistory:
    """The prices, adjusted for each jump that has the marks of a split. Every other large jump stays, with a note."""
    if splits == "none":
        return history
    deviation = _usual_move(np.diff(np.log(history.prices)))
    history = _without_spikes(history, deviation)
    quoted_prices = history.prices
    returns = np.diff(np.log(quoted_prices))
    for step in np.flatnonzero(np.abs(returns) > max(_MIN_JUMP, _JUMP_DEVIATIONS * deviation)).tolist():
        jump = float(returns[step])
        ratio = _split_ratio(jump, deviation)
        move = f"The price {'rose' if jump > 0 else 'fell'} by {abs(np.expm1(jump)):.0%} on {history.days[step + 1]}"
        if ratio and splits == "remove":
            history = _adjusted(history, step, ratio)
        elif not ratio or history.is_adjusted or _is_crash(history.prices, quoted_prices, step):
            if abs(jump) > _LARGE_JUMP:
                message = f"{move}. This was taken as a real move, and not as a split. {_TO_CONFIRM}"
                is_rare = jump < -_RARE_JUMP and quoted_prices[step + 1] >= _MIN_PRICE_AFTER_SPLIT
                history = history.doubting(message) if is_rare and not history.is_adjusted else history.noting(message)
        elif _is_unproven(jump, ratio, later_returns=len(returns) - step - 1):
            message = f"{move}, as in {_name(ratio)}. It was taken as a real move. {_TO_CONFIRM}"
            is_likely = ratio != _THREE_FOR_TWO or abs(jump + np.log(ratio)) <= _FIT_RANGE[0]
            history = history.doubting(message) if is_likely else history.noting(message)
        else:
            history = _adjusted(history, step, ratio)
            history = history.doubting(f"{move}. This was taken as {_name(ratio)}, and removed. {_TO_CONFIRM}")
    return history


def _usual_move(returns: Vector) -> float:
    """A standard deviation that a few jumps do not raise, and that repeated prices do not lower."""
    moves = np.abs(returns[returns != 0])
    return _MAD_TO_DEVIATION * float(np.median(moves)) if len(moves) else 0.0


def _without_spikes(history: PriceHistory, deviation: float) -> PriceHistory:
    """Leave out a lone price that is far from both its neighbours, while they agree with each other."""
    returns = np.diff(np.log(history.prices))
    is_far = np.abs(returns) > max(_LARGE_JUMP, _JUMP_DEVIATIONS * deviation)
    is_undone = np.abs(returns[:-1] + returns[1:]) < _tolerance(deviation) * np.sqrt(2)
    is_spike = np.pad(is_far[:-1] & is_far[1:] & is_undone, 1)
    if not is_spike.any():
        return history
    return history.take(~is_spike).doubting(
        f"Prices far from both their neighbours were left out as errors: {np.count_nonzero(is_spike)}, "
        f"first on {history.days[is_spike][0]}. Correct them, or give splits='none' if they are real."
    )


def _tolerance(deviation: float) -> float:
    return float(np.clip(_FIT_DEVIATIONS * deviation, *_FIT_RANGE))


def _split_ratio(jump: float, deviation: float) -> float | None:
    """The new shares for each old one, if a usual split and an ordinary move would make this log return."""
    misfits = np.abs(np.log(_RATIOS) - abs(jump))
    nearest = float(_RATIOS[np.argmin(misfits)])
    fits = misfits.min() <= _tolerance(deviation)
    if jump < 0:
        return nearest if fits else None
    if jump > _RARE_JUMP:
        return 1 / nearest if fits else float(np.exp(-jump))
    return 1 / nearest if fits and nearest.is_integer() else None


def _is_crash(prices: Vector, quoted_prices: Vector, step: int) -> bool:
    """Firms split shares that are dear and have done well, and trading stays calm. A crash differs in some of these."""
    returns = np.diff(np.log(quoted_prices))
    if returns[step] > 0:
        return False
    is_cheap = quoted_prices[step + 1] < _MIN_PRICE_AFTER_SPLIT
    had_fallen = prices[step] < _MIN_SHARE_OF_HIGH * prices[: step + 1].max()
    aftermath = returns[step + 1 : step + 1 + _AFTERMATH]
    is_turbulent = len(aftermath) >= _MIN_AFTERMATH and _usual_move(aftermath) > _TURBULENCE * _usual_move(returns)
    return bool(is_cheap or had_fallen or is_turbulent)


def _is_unproven(jump: float, ratio: float, later_returns: int) -> bool:
    """Removing a real jump would flatter the firm, so one that news could well explain stays.

    Bad news often takes a third off a price, and a fall in the last days has no aftermath to judge it by.
    """
    is_loose_fit = abs(jump) < _RARE_JUMP and abs(jump + np.log(ratio)) > _CLOSE_FIT
    is_fresh_fall = jump < 0 and later_returns < _MIN_AFTERMATH
    return bool(ratio == _THREE_FOR_TWO or is_loose_fit or is_fresh_fall)


def _adjusted(history: PriceHistory, step: int, ratio: float) -> PriceHistory:
    prices = history.prices.copy()
    prices[: step + 1] /= ratio
    return replace(history, prices=prices)


def _name(ratio: float) -> str:
    if ratio < 1:
        return f"a 1-for-{1 / ratio:.0f} reverse split"
    return f"a {ratio:.0f}-for-1 split" if ratio.is_integer() else f"a {2 * ratio:.0f}-for-2 split"
