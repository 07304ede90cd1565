"""Place a PD on the rating scales and among listed firms, and extend it over ten years."""

from typing import Any

import pandas

from textrisk._catalogue import Each, Rows, register
from textrisk._inputs.arguments import Numbers, as_probabilities, is_single
from textrisk._inputs.model_choice import model_in_use
from textrisk_models import shipped_model
from textrisk_models.ratings.shipped import notched_scale, term_structure
from textrisk_models.ratings.term_structure import CURVE_YEARS

_GRADE_FIELDS = {"rating": str, "pd": float, "lower": float, "upper": float}
_NOTCH_FIELDS = {"grade": str, **_GRADE_FIELDS}
_CURVE_FIELDS = {f"pd_{year}y": float for year in range(1, CURVE_YEARS + 1)}


@register(returns=Each(str), example={"pd": [0.0005, 0.008, 0.25]})
def rating(pd: Numbers) -> Any:
    """Give the letter rating, from AAA to CCC, of a one-year PD.

    Args:
        pd: One PD or several, as fractions: 0.02 for 2%.

    Returns:
        AAA, AA, A, BBB, BB, B or CCC, and None for a missing PD. A string for one PD, otherwise a Series.

    Notes:
        The rating is the grade of `rating_scale` for which `lower <= pd < upper`. A PD of 1 is CCC. For notches, and
        D for default, use `grade`.

    Examples:
        >>> import textrisk
        >>> textrisk.rating(0.002)
        'BBB'
        >>> textrisk.rating([0.0005, 0.02]).tolist()
        ['A', 'B']
    """
    pds = as_probabilities(pd, "pd")
    ratings = shipped_model().scale.ratings(pds.to_numpy())
    if is_single(pd):
        return ratings[0]
    return pandas.Series(ratings, index=pds.index, name="rating", dtype=object)


@register(returns=Rows(_GRADE_FIELDS), example={})
def rating_scale() -> pandas.DataFrame:
    """List each rating with its one-year default rate, and the range of PDs that it takes.

    Returns:
        A DataFrame with a row for each rating, from AAA to CCC. The numbers are fractions.

        - rating: the letter grade.
        - pd: the grade's own one-year default rate.
        - lower: the lowest PD that gets this rating.
        - upper: the PD at which the next rating starts, and 1 for CCC.

    Notes:
        The log-odds of a grade's default rate is a parabola in its rank, which runs from 0 for AAA to 6 for CCC. The
        parabola was fitted to observed default rates. The bound between two grades lies halfway between their ranks.

    References:
        Standard & Poor's average one-year migration rates, 1981-2016, without withdrawn ratings.

    Examples:
        >>> import textrisk
        >>> textrisk.rating_scale().tail(3).round(4)
          rating      pd   lower   upper
        4     BB  0.0083  0.0038  0.0195
        5      B  0.0486  0.0195  0.1241
        6    CCC  0.2981  0.1241  1.0000
    """
    grades = shipped_model().scale.grades
    rows = [(grade.rating, grade.pd, grade.lower, grade.upper) for grade in grades]
    return pandas.DataFrame(rows, columns=list(_GRADE_FIELDS))


@register(returns=Each(float), example={"pd": 0.008})
def pd_percentile(pd: Numbers) -> Any:
    """Give the share of US listed firms that have a lower PD.

    Args:
        pd: One PD or several, as fractions: 0.02 for 2%.

    Returns:
        A fraction, so 0.9 means riskier than 90% of listed firms, and NaN for a missing PD. A float for one PD,
        otherwise a Series.

    Notes:
        The comparison is with the PDs that the model in use gives, from their accounts, to the listed firms of 2014 to
        2018 that it learned from. The share is interpolated between their quantiles, in log-odds.

    Examples:
        >>> import textrisk
        >>> round(textrisk.pd_percentile(0.02), 2)
        0.54
    """
    pds = as_probabilities(pd, "pd")
    shares = model_in_use().percentile(pds.to_numpy())
    if is_single(pd):
        return float(shares[0])
    return pandas.Series(shares, index=pds.index, name="percentile")


@register(returns=Each(str), example={"pd": [0.0005, 0.012, 1]})
def grade(pd: Numbers) -> Any:
    """Give the notched grade, such as BB-, of a one-year PD.

    Args:
        pd: One PD or several, as fractions: 0.02 for 2%.

    Returns:
        One of the 17 grades from AAA, AA+ and AA to B- and CCC, or D for a PD of 1, and None for a missing PD. A string
        for one PD, otherwise a Series.

    Notes:
        The grade is the row of `grade_scale` for which `lower <= pd < upper`. For any PD below 1, its letter is the
        `rating` of that PD.

    Examples:
        >>> import textrisk
        >>> textrisk.grade(0.012)
        'BB-'
        >>> textrisk.grade([0.0005, 0.02, 1]).tolist()
        ['A+', 'B+', 'D']
    """
    pds = as_probabilities(pd, "pd")
    grades = notched_scale().grades(pds.to_numpy())
    if is_single(pd):
        return grades[0]
    return pandas.Series(grades, index=pds.index, name="grade", dtype=object)


@register(returns=Rows(_NOTCH_FIELDS), example={})
def grade_scale() -> pandas.DataFrame:
    """List each notched grade with its one-year default rate, and the range of PDs that it takes.

    Returns:
        A DataFrame with a row for each of the 17 grades from AAA to CCC, and a last one for D. The numbers are
        fractions.

        - grade: the grade, with its notch.
        - rating: its letter.
        - pd: the grade's own one-year default rate.
        - lower: the lowest PD that gets this grade.
        - upper: the PD at which the next grade starts, and 1 for CCC and D.

    Notes:
        The log-odds of a grade's default rate is a cubic in its rank, fitted to observed default rates. A letter starts
        where `rating_scale` starts it. Within a letter, a bound lies halfway between two grades in log-odds.

    References:
        Standard & Poor's average one-year migration rates by notch, 1981-2016, without withdrawn ratings.

    Examples:
        >>> import textrisk
        >>> textrisk.grade_scale().tail(3).round(4)
           grade rating      pd   lower   upper
        15    B-      B  0.0832  0.0592  0.1241
        16   CCC    CCC  0.3296  0.1241  1.0000
        17     D      D  1.0000  1.0000  1.0000
    """
    rows = [(notch.grade, notch.rating, notch.pd, notch.lower, notch.upper) for notch in notched_scale().notches]
    return pandas.DataFrame(rows, columns=list(_NOTCH_FIELDS))


@register(returns=Rows(_CURVE_FIELDS, each=True), example={"pd": [0.002, 0.05]})
def pd_curve(pd: Numbers) -> pandas.DataFrame:
    """Extend a one-year PD to the cumulative PD of each year from one to ten.

    Args:
        pd: One PD or several, as fractions: 0.02 for 2%.

    Returns:
        A DataFrame with a row for each PD, and the columns `pd_1y` to `pd_10y`. Each is the probability of default
        within that many years, as a fraction. `pd_1y` is `pd` itself. A missing PD gives a row of NaN.

    Notes:
        Each letter's curve follows its observed cumulative default rates. The curve of any other PD is interpolated
        between those of the two nearest letters, in log-odds. It is an average over the credit cycle.

    References:
        Standard & Poor's average multi-year migration rates, 1981-2016, without withdrawn ratings.

    Examples:
        >>> import textrisk
        >>> textrisk.pd_curve(0.008)[["pd_1y", "pd_3y", "pd_5y", "pd_10y"]].round(3)
           pd_1y  pd_3y  pd_5y  pd_10y
        0  0.008  0.052  0.117   0.291
    """
    pds = as_probabilities(pd, "pd")
    return pandas.DataFrame(term_structure().curves(pds.to_numpy()), index=pds.index, columns=list(_CURVE_FIELDS))
