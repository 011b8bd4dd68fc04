"""The book of policies: its totals, its analysis of surplus and the movement in its value."""

from formulas.books import movement
from lifecells import inherit

inherit(movement)
