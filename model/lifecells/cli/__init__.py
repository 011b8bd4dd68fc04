"""The command line. Results go to standard output, notices to standard error."""

from lifecells.cli.app import main

__all__ = ["main"]
