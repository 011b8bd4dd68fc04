"""Turning a project's files, or a saved modelx model, into cells that can be evaluated."""
