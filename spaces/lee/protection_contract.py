"""The protection plan on the terms of one contract, which are inputs."""

from lifecells import inherit

from . import _protection

inherit(_protection)
