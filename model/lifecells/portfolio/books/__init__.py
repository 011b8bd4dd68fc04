"""Totals over files of policies, for the cells that ask for them."""
