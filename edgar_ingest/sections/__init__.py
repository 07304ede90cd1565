"""The MD&A and the risk factors of a filing."""

from edgar_ingest.sections.by_form import mda_of, risk_factors_of, why_missing
from edgar_ingest.sections.outline import Outline
from edgar_ingest.sections.section import Section

__all__ = ["Outline", "Section", "mda_of", "risk_factors_of", "why_missing"]
