"""Amounts per policy are in dollars, and balances in millions."""

MILLION = 1_000_000
