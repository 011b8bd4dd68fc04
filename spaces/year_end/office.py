"""The office: its embedded value, value added, new business and sensitivities."""

from formulas.books import office_value
from lifecells import inherit

inherit(office_value)
