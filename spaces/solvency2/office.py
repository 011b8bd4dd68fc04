"""The office: its best estimate, life underwriting capital and risk margin."""

from formulas.capital import life_module
from lifecells import inherit

inherit(life_module)
