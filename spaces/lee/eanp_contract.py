"""The endowment without profits on the terms of one contract, which are inputs."""

from lifecells import inherit

from . import _eanp

inherit(_eanp)
