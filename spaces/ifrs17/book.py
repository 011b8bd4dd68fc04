"""The group's cash flows, when they come from a file of policies."""

from formulas.reporting import book_estimates
from lifecells import inherit

inherit(book_estimates)
