"""Measurements, run from the top of the checkout as `python -m benchmarks.NAME`.

Each prints a Markdown table, and exits with 1 if a target is missed.
"""
