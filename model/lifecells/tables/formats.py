"""A figure as text, following the Excel number format that its layout gives."""

import math
import re

from lifecells import functions


def format_figure(value: object, number_format: str) -> str:
    """Follows the format's decimals, thousands, percent sign and brackets for negatives."""
    if not isinstance(value, int | float):
        return "" if value is None else str(value)
    if not math.isfinite(value):
        return "n/a"
    positive, _, negative = number_format.partition(";")
    if "0" not in positive:
        return f"{value:.10g}"
    percent = "%" if "%" in positive else ""
    decimals = len(places[1]) if (places := re.search(r"\.([0#]+)", positive)) else 0
    rounded = functions.round(value * 100 if percent else value, decimals)
    text = f"{abs(rounded):{',' if ',' in positive else ''}.{decimals}f}{percent}"
    if rounded >= 0:
        return text
    return f"({text})" if "(" in negative else f"-{text}"
