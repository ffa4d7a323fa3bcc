import pytest

from components.server import create_app


@pytest.fixture(scope="package", autouse=True)
def server():
    return create_app().server


@pytest.fixture
def client(server):
    return server.test_client()


@pytest.fixture
def lane(client):
    def send(name, query="", **fields):
        address = f"/_live/{name}{'?files' * ('files' in fields)}"
        response = client.post(address, json={"query": query, **fields})
        assert response.status_code == 200, response.text
        return response.json

    return send


@pytest.fixture
def finished(lane):
    """Runs a page's job to its end as the browser would, and gives every reply."""

    def run(page, query="", **fields):
        replies = [lane("detail", query, page=page, **fields)]
        while replies[-1].get("more"):
            replies.append(lane("detail", query, page=page, carried=replies[-1]["carried"]))
        return replies

    return run
