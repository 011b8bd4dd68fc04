"""The regular premium plan on the terms of one contract, which are inputs."""

from lifecells import inherit

from . import _rpp

inherit(_rpp)
