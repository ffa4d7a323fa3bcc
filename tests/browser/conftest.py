import pytest

from tests.serving import missing, served

from .harness import Visitor, chromium, find_chromium

HOW_TO_GET_IT = (
    "Chromium was not found. Install your system's chromium package, or run "
    "`.venv/bin/python -m playwright install chromium`, or set SFS_CHROMIUM to its path."
)


@pytest.fixture(scope="package")
def browser():
    if not (path := find_chromium()):
        missing(HOW_TO_GET_IT)
    with chromium(path) as launched:
        yield launched


@pytest.fixture(scope="package")
def address(browser):
    with served() as server:
        yield server.address


@pytest.fixture
def visitor(browser, address):
    """Every test also checks that no script fails and that no request leaves the server."""
    context = browser.new_context(
        viewport={"width": 1366, "height": 768}, permissions=["clipboard-read", "clipboard-write"]
    )
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda m: "Content Security Policy" in m.text and faults.append(m.text))
    page.on(
        "request", lambda r: r.url.startswith((address, "blob:", "data:")) or faults.append(r.url)
    )
    yield Visitor(page, address)
    context.close()
    assert faults == []
