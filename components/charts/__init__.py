"""A plot is described once, as a `Chart`, and rendered as a figure, a CSV table or a script."""
