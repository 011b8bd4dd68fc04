"""The business plan."""

from formulas.books import business_plan
from lifecells import inherit

inherit(business_plan)
