"""The endowment with profits on the terms of one contract, which are inputs."""

from lifecells import inherit

from . import _eawp

inherit(_eawp)
