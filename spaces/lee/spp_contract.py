"""The single premium plan on the terms of one contract, which are inputs."""

from lifecells import inherit

from . import _spp

inherit(_spp)
