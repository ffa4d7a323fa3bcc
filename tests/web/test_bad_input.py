"""Whatever a browser sends, the answer is a refusal that says why, or a page; never a 500."""

import base64
import json
import zlib
from itertools import product
from urllib.parse import urlencode

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from components.server import PAGES
from sfs_core.model import CHOICES, RANGES
from sfs_core.parsing import FIELDS

AWKWARD = [
    "",
    "0",
    "1",
    "2",
    "-1",
    "0.5",
    "0.9999",
    "1e-6",
    "100",
    "1e12",
    "1e400",
    "nan",
    "²",
    "\0",
]
TEXTS = st.sampled_from(AWKWARD) | st.text(max_size=12)
SCALARS = st.none() | st.booleans() | st.integers(-3, 12) | st.floats() | st.integers() | TEXTS
VALUES = SCALARS | st.lists(SCALARS, max_size=3) | st.dictionaries(TEXTS, SCALARS, max_size=2)


def queries(texts_by_field):
    pairs = [st.tuples(st.just(name), texts) for name, texts in texts_by_field.items()]
    return st.lists(st.one_of(pairs), max_size=5).map(urlencode)


def requests(page):
    options = {c.name: list(getattr(c, "labels", [""])) for c in page.controls}
    sources = [*page.actions, *(name for c in page.controls for name in c.inputs()), "x"]
    query = queries({name: st.sampled_from(known) | TEXTS for name, known in options.items()})
    return st.fixed_dictionaries(
        {"page": st.just(page.path), "query": query},
        optional={
            "edits": st.lists(st.tuples(st.sampled_from(sources), VALUES), max_size=3),
            "carried": st.dictionaries(st.sampled_from(["key", "done", "tally"]), VALUES),
            "ask": st.sampled_from(["csv", "svg", "code", "formula", "table", "results"]),
            "graph": st.sampled_from(["spectrum-graph", "mean-graph", "panel-0-graph", "badge"]),
        },
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.title)
@settings(max_examples=30)
@given(data=st.data())
def test_no_lane_request_is_a_fault(server, page, data):
    body = json.dumps(data.draw(requests(page)))
    for lane in ("view", "detail", "ask"):
        response = server.test_client().post(
            f"/_live/{lane}", data=body, content_type="application/json"
        )
        assert response.status_code == 200 or (
            response.status_code == 400 and response.json["error"]
        )


@pytest.mark.parametrize("page", ["", "simulate"])
def test_no_corner_of_the_model_is_a_fault(lane, page):
    ends = [(allowed.low, allowed.high) for allowed in RANGES.values()]
    for corner in product(*ends, CHOICES["regime"], CHOICES["population"]):
        query = urlencode(list(zip(FIELDS, corner, strict=False)))
        assert lane("view", query, page=page)["props"] | lane("detail", query, page=page)["props"]


@pytest.mark.parametrize(
    ("page", "query"),
    [("simulate", "tumors=20"), ("estimate", "runs=20"), ("paper", "figure=table-3&runs=100")],
)
@pytest.mark.parametrize("values", [[0], [5e-324], [9e99], [0, 5e-324, 1, 9e99]])
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_forged_sums_spoil_only_the_forgers_picture(lane, finished, page, query, values):
    honest = finished(page, query)[-1]
    count = len(zlib.decompress(base64.b64decode(honest["carried"]["tally"]))) // 8
    numbers = np.random.default_rng(1).choice(np.array(values, "<f8"), count)
    forged = honest["carried"] | {"tally": base64.b64encode(zlib.compress(numbers)).decode()}
    assert lane("detail", query, page=page, carried=forged)["props"] != honest["props"]
    assert finished(page, query)[-1] == honest


@given(queries(dict.fromkeys([*FIELDS, "j", "sample"], TEXTS | st.just("fixed-size"))))
def test_no_api_request_is_a_fault(server, query):
    response = server.test_client().get(f"/api/v1/cumulative?{query}")
    assert response.status_code == (400 if "error" in response.json else 200)


@pytest.mark.parametrize(
    ("address", "body", "status", "cause"),
    [
        ("view", [], 400, "request must be an object"),
        ("view", {"query": 3}, 400, "query"),
        ("view", {"page": "x"}, 400, "page"),
        ("view", {"dark": "yes"}, 400, "dark"),
        ("view", {"edits": [["a"]]}, 400, "edits"),
        ("view", {"edits": [["reset", None]] * 51}, 400, "edits"),
        ("view", {"edits": [["p0-input", "9" * 5000]]}, 400, "an edit's value"),
        ("view", {"edits": [["show-switch", ["limit"] * 101]]}, 400, "an edit's value"),
        ("view", {"query": "x" * 1_000_000}, 413, "exceeds"),
        ("view", "[" * 100_000, 400, "JSON"),
        ("view", '{"query": "\\ud800"}', 400, "JSON"),
        ("ask", {"ask": "pdf", "graph": "phi-graph"}, 400, "ask"),
        ("ask", {"ask": "csv", "graph": "badge"}, 400, "graph"),
        ("detail", {"page": "data", "files": [["a", "MQ=="]]}, 400, "?files"),
        ("detail?files", {"page": "data", "files": [["a", "MQ=="]] * 21}, 400, "files"),
        ("detail?files", {"page": "data", "files": [[[], "MQ=="]]}, 400, "files"),
        ("elsewhere", {}, 404, "lane"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_refusal_names_its_cause(client, address, body, status, cause):
    text = body if isinstance(body, str) else json.dumps(body)
    response = client.post(f"/_live/{address}", data=text, content_type="application/json")
    assert response.status_code == status
    assert cause in response.json["error"]


def test_an_upload_past_the_limit_is_refused_unread(client):
    response = client.post("/_live/detail?files", environ_overrides={"CONTENT_LENGTH": "99000000"})
    assert (response.status_code, response.json) == (
        413,
        {"error": "files must be at most 50 MB in all"},
    )


def test_a_form_on_another_site_cannot_post(client):
    assert client.post("/_live/view", data="{}", content_type="text/plain").status_code == 415


def test_dashs_own_entry_for_callbacks_is_closed(client):
    assert all(c["clientside_function"] for c in client.get("/_dash-dependencies").json)
    assert client.post("/_dash-update-component", json={"output": 1}).status_code == 404
