"""The baseline of benchmarks/first_plot.py."""
