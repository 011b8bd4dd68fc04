"""Commutation columns whose rates and terms all come from the input files."""

from formulas import commutation
from lifecells import inherit

inherit(commutation)
