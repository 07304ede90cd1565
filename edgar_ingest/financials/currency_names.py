"""The names and signs by which statements give their currency."""

import re

# Each currency's names in lower case, and the codes and signs that stand before its amounts.
_CURRENCIES = {
    "USD": (r"(?:u\.? ?s\.?|united states|american) ?dollars?", r"US\$|U\.S\. ?\$|USD"),
    "CAD": (r"canadian dollars?|cdn(?: dollars?)?", r"(?:C|CA|CAD|CDN|Cdn)\$|CAD"),
    "EUR": (r"euros?(?! [a-df-z])", r"€|EUR"),
    "GBP": (r"(?:pounds? )?sterling|british pounds?", r"£|GBP"),
    "JPY": (r"(?:japanese )?yen", r"JPY"),
    "CNY": (r"renminbi|rmb|(?:chinese )?yuan", r"RMB|CNY"),
    "AUD": (r"australian dollars?", r"(?:A|AU|AUD)\$|AUD"),
    "NZD": (r"new zealand dollars?", r"NZ\$|NZD"),
    "HKD": (r"hong kong dollars?", r"HK\$|HKD"),
    "SGD": (r"singapore dollars?", r"S\$|SGD"),
    "TWD": (r"(?:new taiwan|nt) dollars?", r"NT\$|TWD"),
    "CHF": (r"swiss francs?", r"CHF"),
    "SEK": (r"swedish kron(?:a|or)", r"SEK"),
    "NOK": (r"norwegian kroner?", r"NOK"),
    "DKK": (r"danish kroner?", r"DKK"),
    "BRL": (r"(?:brazilian )?reais|brazilian reals?", r"R\$|BRL"),
    "MXN": (r"mexican pesos?", r"MXN|Mex\$"),
    "ARS": (r"argentin(?:e|ian|ean) pesos?", r"ARS"),
    "CLP": (r"chilean pesos?", r"(?:Th|M)?Ch\$|CLP"),
    "COP": (r"colombian pesos?", r"COP"),
    "PHP": (r"philippine pesos?", r"₱|PHP"),
    "PEN": (r"(?:peruvian |nuevos )soles", r"S/\."),
    "INR": (r"(?:indian )?rupees?", r"₹|INR"),
    "KRW": (r"korean won", r"₩|KRW"),
    "IDR": (r"rupiah", r"IDR"),
    "MYR": (r"ringgit", r"MYR|RM"),
    "ILS": (r"shekels?|nis", r"₪|NIS|ILS"),
    "ZAR": (r"south african rands?|rands?(?! [a-z])", r"ZAR|R(?=m\b|['’](?:000|m))"),
    "TRY": (r"turkish lira", r"₺"),
    "RUB": (r"ro?ubles?", r"₽|RUB"),
    "KZT": (r"tenge", r"KZT"),
    "VND": (r"vietnam(?:ese)? dong", r"VND"),
}
NAMES = "|".join(f"(?P<{code}>{names})" for code, (names, _) in _CURRENCIES.items())
"""A pattern for a currency's name in lower case. The group that matches is called by its ISO code."""
_SIGNS = "|".join(f"(?P<{code}>{signs})" for code, (_, signs) in _CURRENCIES.items())
# They are compiled when first used, which most reports never need.
_NAME = rf"(?:^|[\t(]|\b(?:in|of|into|and) |000s?\)? )(?:{NAMES})\b"
_SIGN = rf"(?<![A-Za-z.])[TMk]?(?:{_SIGNS})(?:(?<![A-Z])|(?![A-Za-z])|(?=(?:[mk]|mn|bn|[mb]illions?)\b))"


def currencies_in(heading: str) -> list[str]:
    """The ISO codes of the currencies that a statement's heading names. A bare "$" or "¥" could be any of several."""
    return [code for _, code in mentions(heading)]


def mentions(heading: str) -> list[tuple[int, str]]:
    """Where each name or sign of a currency starts, and its code, from left to right."""
    matches = (*re.finditer(_NAME, heading.lower(), re.M), *re.finditer(_SIGN, heading))
    return sorted({(match.start(match.lastgroup), match.lastgroup) for match in matches if match.lastgroup})
