import pytest

import sfs_core as sfs
from components import cache, launch


def test_the_api_gives_what_the_library_gives(client):
    query = "p0=0.9&w=2&N=1e3&regime=fixed-size&mutation=continuous&j=10,1..2"
    model = sfs.Model(0.9, 2, 1000, "fixed-size", mutation="continuous")
    for compute in (sfs.spectrum, sfs.cumulative):
        answer = client.get(f"/api/v1/{compute.__name__}?{query}").json
        assert answer == compute(model, [10, 1, 2]).as_dict()


def test_the_api_takes_a_sample(client):
    answer = client.get("/api/v1/spectrum?N=1e9&regime=fixed-size&sample=5").json
    assert answer == sfs.spectrum(sfs.Model(N=10**9, regime="fixed-size"), sample=5).as_dict()


def test_the_api_has_the_defaults_of_the_library(client):
    assert client.get("/api/v1/spectrum").json == sfs.spectrum(sfs.Model()).as_dict()


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("p0=1", "p0 must be a number from 0 to 0.9999, not 1"),
        ("N=nan", "N must be"),
        ("regime=x", "regime must be"),
        ("j=", "j must be"),
        ("j=1..1e9", "at most 10000"),
        ("N=10&regime=fixed-size&j=11", "from 1 to 10"),
        ("n=100", "not 'n'"),
        ("w=1&w=2", "w must be given once"),
    ],
)
def test_the_api_names_what_it_refuses(client, query, cause):
    response = client.get(f"/api/v1/spectrum?{query}")
    assert response.status_code == 400
    assert cause in response.json["error"]


@pytest.mark.parametrize(
    ("path", "status"),
    [("/", 200), ("/healthz", 200), ("/assets/icon.svg", 200), ("/x", 404), ("/api/v1/x", 404)],
)
def test_routes(client, path, status):
    with client.get(path) as response:
        assert response.status_code == status
        assert response.headers["Content-Security-Policy"].startswith("default-src 'self';")


@pytest.mark.parametrize(
    ("name", "body"),
    [
        ("view", []),
        ("view", {"query": 3}),
        ("view", {"page": "x"}),
        ("view", {"edits": [["a"]]}),
        ("view", {"edits": [["reset", None]] * 51}),
        ("ask", {"ask": "pdf", "graph": "phi-graph"}),
        ("ask", {"ask": "csv", "graph": "badge"}),
    ],
)
def test_a_malformed_lane_request_is_a_400(client, name, body):
    assert client.post(f"/_live/{name}", json=body).status_code == 400


@pytest.fixture
def solves(monkeypatch):
    solved, solve = [], sfs.spectrum
    monkeypatch.setattr(
        sfs, "spectrum", lambda model, *rest: solved.append(model) or solve(model, *rest)
    )
    return solved


def test_w_is_not_part_of_the_cache_key(solves):
    once, thrice = (cache.spectrum(sfs.Model(0.123, w), [1, 2]).values for w in (1, 3))
    assert len(solves) == 1
    assert thrice.tolist() == (3 * once).tolist()


def test_long_lists_of_classes_do_not_share_a_key():
    j = list(range(1, 5000))
    cache.spectrum(sfs.Model(), j)
    j[2500] = 7
    assert cache.spectrum(sfs.Model(), j).j[2500] == 7


def test_the_cache_is_bounded(solves):
    for N in [*range(2, cache.MOST_ENTRIES + 20), 2]:
        cache.spectrum(sfs.Model(p0=0, N=N), [1])
    assert [model.N for model in solves].count(2) == 2


def test_a_port_that_cannot_be_used_is_one_line(capsys):
    with pytest.raises(SystemExit, match="2"):
        launch.main(argv=["--port", "70000"])
    assert capsys.readouterr().err.startswith("sfs-explorer: cannot listen on")
