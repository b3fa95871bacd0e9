"""Graphs, rules and runs. Trusted, and built on the standard library alone."""
