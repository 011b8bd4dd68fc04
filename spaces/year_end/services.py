"""Margin on Services, for each product group."""

from formulas.books import services
from lifecells import inherit

inherit(services)
