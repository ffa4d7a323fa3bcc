"""The pages that simulate, and the sums that the browser carries for them."""

import base64
import csv
import zlib

import numpy as np
import pytest

import sfs_core as sfs
from components.server import create_app

MODEL = sfs.Model(0.7, 1, 40, "fixed-size")


def traces(reply, graph):
    return {trace["name"]: trace for trace in reply["props"][graph]["figure"]["data"]}


def test_batches_add_up_to_the_librarys_run(finished):
    replies = finished("simulate", "tumors=300&seed=4")
    assert [reply["carried"]["done"] for reply in replies] == [10, 20, 40, 80, 160, 300]
    runs = sfs.simulate(MODEL, 300, seed=4, keep=True)
    drawn = traces(replies[-1], "mean-graph")
    mean = drawn["mean of 300 ± 2 standard errors"]
    np.testing.assert_allclose([mean["y"], mean["error_y"]["array"]], [runs.mean, 2 * runs.sem])
    assert drawn["tumor 300"]["y"] == runs.counts[-1].tolist()
    assert traces(replies[-1], "classes-graph")["tumor 300"]["y"] == runs.counts[-1].tolist()
    band = np.array(drawn["90% of single tumors"]["y"])[[0, -1]]
    np.testing.assert_allclose(band, np.quantile(runs.singletons, [0.05, 0.95]), atol=1)


def test_a_run_carries_on_at_another_server(lane):
    first = lane("detail", "tumors=20", page="simulate")
    sent = {"page": "simulate", "query": "tumors=20", "carried": first["carried"]}
    second = create_app().server.test_client().post("/_live/detail", json=sent).json
    assert (second["carried"]["done"], second["more"]) == (20, False)


@pytest.mark.parametrize("query", ["tumors=99&seed=2", "tumors=99&p0=0.5", "tumors=15"])
def test_sums_of_other_tumors_are_not_reused(lane, finished, query):
    carried = finished("simulate", "tumors=30")[-1]["carried"]
    assert lane("detail", query, page="simulate", carried=carried)["carried"]["done"] == 10


@pytest.mark.parametrize(
    "damage",
    [
        {"done": "3"},
        {"tally": "?"},
        {"tally": base64.b64encode(zlib.compress(bytes(10**8))).decode()},
    ],
    ids=["done", "not base64", "too long"],
)
def test_damaged_sums_start_the_run_again(lane, finished, damage):
    carried = finished("simulate", "tumors=30")[-1]["carried"] | damage
    assert lane("detail", "tumors=99", page="simulate", carried=carried)["carried"]["done"] == 10


@pytest.mark.parametrize("page", ["simulate", "estimate"])
def test_too_much_work_is_refused_with_what_would_fit(lane, page):
    reply = lane("detail", "N=1e6&p0=0.999", page=page)
    assert "N must be at most 14000 " in reply["props"]["refusal"]["text"]
    assert "more" not in reply


@pytest.mark.parametrize(
    ("page", "query"),
    [
        ("simulate", "N=2&w=1e-6&p0=0&mutation=continuous&tumors=25"),
        ("simulate", "N=2&w=1e6&p0=0.9999&population=skeleton&regime=fixed-time&tumors=25"),
        ("simulate", "N=1e12&j=9000"),
        ("estimate", "N=10&w=1e-6&runs=3&s1=0&m1=0"),
        ("estimate", "N=10&w=1e6&p0=0.9999&K=100&runs=3&s1=5&m1=2"),
        ("estimate", "p0=0&runs=1&methods=none&n=3&s1=1e12&m1=1e12"),
    ],
)
def test_the_corners_draw(finished, page, query):
    for values in finished(page, query)[-1]["props"].values():
        if layout := values.get("figure", {}).get("layout"):
            assert all(np.diff(layout[axis]["range"]) > 0 for axis in ("xaxis", "yaxis"))
        assert "nan" not in values.get("text", "")


def test_the_estimators_table_is_that_of_the_librarys_trials(lane, finished):
    query = "p0=0.5&N=50&K=2&runs=500&seed=3&methods=ratio,likelihood"
    carried = finished("estimate", query)[-1]["carried"]
    text = lane("ask", query, page="estimate", ask="table", carried=carried)["text"]
    rows = list(csv.DictReader(text.splitlines()))
    assert [row["method"] for row in rows] == ["ratio", "likelihood"]
    for row in rows:
        p0 = sfs.trials(0.5, 1, 50, 2, 500, seed=3)[row["method"]].p0
        wanted = [p0.mean(), p0.std(), np.sqrt(np.mean((p0 - 0.5) ** 2)), np.mean(p0 == 0)]
        assert [float(row[name]) for name in ("mean", "sd", "rmse", "at_0")] == pytest.approx(
            wanted
        )
        assert float(row["median"]) == pytest.approx(np.sort(p0)[249], abs=5e-4)


@pytest.mark.parametrize(
    ("query", "caution"),
    [("s1=90&m1=100", "sample of a larger tumor"), ("s1=9&m1=5", "cannot exceed")],
)
def test_a_reading_that_does_not_fit_is_never_a_plain_result(lane, query, caution):
    assert caution in lane("detail", query, page="estimate")["props"]["reading-caution"]["text"]
