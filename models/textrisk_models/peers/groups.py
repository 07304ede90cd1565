"""The industry groups and size bands in which firms are compared."""

import bisect

# Fama and French's twelve industries, by SIC code, with four more taken out of their "other".
_SIC_RANGES = {
    "consumer staples": "100-999 2000-2399 2700-2749 2770-2799 3100-3199 3940-3989",
    "consumer durables": "2500-2519 2590-2599 3630-3659 3710-3711 3714-3714 3716-3716 3750-3751 3792-3792 3900-3939 "
    "3990-3999",
    "manufacturing": "2520-2589 2600-2699 2750-2769 3000-3099 3200-3569 3580-3629 3700-3709 3712-3713 3715-3715 "
    "3717-3749 3752-3791 3793-3799 3830-3839 3860-3899",
    "oil, gas and coal": "1200-1399 2900-2999",
    "chemicals": "2800-2829 2840-2899",
    "technology": "3570-3579 3660-3692 3694-3699 3810-3829 7370-7379",
    "telecommunications and broadcasting": "4800-4899",
    "utilities": "4900-4949",
    "wholesale and retail": "5000-5999 7200-7299 7600-7699",
    "health care": "2830-2839 3693-3693 3840-3859 8000-8099",
    "finance and property": "6000-6999",
    "mining": "1000-1199 1400-1499",
    "construction and timber": "1500-1799 2400-2499",
    "transport": "4000-4799",
    "services": "4950-4999 7000-7199 7300-7369 7380-7599 7700-7999 8100-8999",
}
_INDUSTRY_RANGES = [
    (range(int(span.split("-")[0]), int(span.split("-")[1]) + 1), industry)
    for industry, spans in _SIC_RANGES.items()
    for span in spans.split()
]
_SIZE_BOUNDS = (1e8, 1e9, 5e9, 2e10)
_SIZE_BANDS = (
    "under $100 million",
    "of $100 million to $1 billion",
    "of $1 billion to $5 billion",
    "of $5 billion to $20 billion",
    "of $20 billion or more",
)


def industry_of(sic: float) -> str | None:
    """None for NaN, and for a code that names no industry.

    >>> industry_of(4911), industry_of(9995)
    ('utilities', None)
    """
    return next((industry for codes, industry in _INDUSTRY_RANGES if codes.start <= sic < codes.stop), None)


def size_band_of(total_assets: float) -> str | None:
    """From total assets in dollars. None unless they are positive."""
    return _SIZE_BANDS[bisect.bisect_right(_SIZE_BOUNDS, total_assets)] if total_assets > 0 else None
