"""The workbench: a model in a browser, to be read, traced and edited."""
