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
        response = client.post(f"/_live/{name}", json={"query": query, **fields})
        assert response.status_code == 200, response.text
        return response.json

    return send
