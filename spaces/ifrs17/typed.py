"""The group's cash flows, when they are typed."""

from formulas.reporting import typed_estimates
from lifecells import inherit

inherit(typed_estimates)
