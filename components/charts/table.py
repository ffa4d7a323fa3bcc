"""A chart as CSV: a row for each point, carrying the parameters that gave it."""

import csv
import io
import math

from .chart import Chart

# ASCII opens rightly in every spreadsheet, whatever encoding it assumes.
_ASCII = str.maketrans(
    {"₀": "0", "²": "^2", "φ": "phi", "ψ": "psi", "→": "->", "∞": "inf", "÷": "/", "−": "-"}
)


def table(chart: Chart) -> str:
    facts = list(dict.fromkeys(name for series in chart.series for name in series.facts))
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["series", chart.x.column, "quantity", "value", *facts])
    for series in chart.series:
        axis = chart.lower if series.lower and chart.lower else chart.y
        name, about = series.name.translate(_ASCII), [series.facts.get(f, "") for f in facts]
        for x, y in zip(series.x.values.tolist(), series.y.values.tolist(), strict=True):
            writer.writerow([name, x, axis.column, y if math.isfinite(y) else "", *about])
    return text.getvalue()
