"""Rerunning any model on other inputs: goal seek, sensitivities and analysis of change."""
