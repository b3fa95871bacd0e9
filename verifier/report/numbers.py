"""Ratios as decimals."""

from fractions import Fraction
from math import ceil, floor

from verifier.core.runs import fraction_text


def rounded_outwards(low: Fraction, high: Fraction, digits: int = 4) -> tuple[str, str]:
    """So that the interval still holds what it held."""
    unit = 10**digits
    return f"{floor(low * unit) / unit:.{digits}f}", f"{ceil(high * unit) / unit:.{digits}f}"


def interval_text(low: Fraction, high: Fraction) -> str:
    """A fraction if the ends meet."""
    return fraction_text(low) if low == high else " to ".join(rounded_outwards(low, high))
