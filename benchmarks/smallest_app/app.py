"""The smallest Dash app that draws a plot from a callback."""

from typing import Any

from dash import Dash, Input, Output, dcc, html

app = Dash(__name__)
app.layout = html.Div([dcc.Store("power", data=2), dcc.Graph("graph")], className="main")
server = app.server


@app.callback(Output("graph", "figure"), Input("power", "data"))
def draw(power: int) -> dict[str, Any]:
    return {"data": [{"y": [j**-power for j in range(1, 100)]}]}
