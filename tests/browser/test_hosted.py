"""The page, when its server is busy, loses workers, sits behind a proxy or is embedded."""

import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

import sfs_core as sfs
from tests.renderer import CALLBACKS
from tests.serving import frozen, proxied, served, until

pytestmark = [
    pytest.mark.exhaustive,
    pytest.mark.skipif(sys.platform == "win32", reason="needs gunicorn"),
]


@pytest.fixture(scope="module")
def course():
    """Another site, whose page shows the address in its query in a frame."""

    class Course(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write(f'<iframe width=999 height=700 src="{self.path[2:]}">'.encode())

    with ThreadingHTTPServer(("127.0.0.1", 0), Course) as site:
        threading.Thread(target=site.serve_forever, daemon=True).start()
        yield f"http://localhost:{site.server_port}"  # to a browser, 127.0.0.1 is another site
        site.shutdown()


@pytest.fixture(scope="module")
def prefixed(browser, course):
    with served(SFS_PATH_PREFIX="/tools/sfs", SFS_EMBED_IN=course) as server:
        yield server


@pytest.mark.parametrize("strips", [True, False])
def test_it_works_behind_nginx_under_a_prefix(visit, prefixed, tmp_path, strips):
    with proxied(tmp_path, prefixed.address, "/tools/sfs", strips) as address:
        visitor, failed = visit(address), []
        visitor.page.on("response", lambda r: r.status >= 400 and failed.append(r.url))
        visitor.open("/?N=50").type("p0", "0.5")
        visitor.press("Formula")
        visitor.page.wait_for_selector("mjx-container")
        visitor.press("Close")
        visitor.page.get_by_role("link", name="Simulate").click()
        expect(visitor.page.locator(".progress-text")).to_have_text("500 tumors", timeout=30_000)
        assert visitor.page.url.startswith(f"{address}/simulate?p0=0.5&w=1&N=50")
        assert failed == []


def test_it_can_be_embedded_only_where_the_host_allows(browser, course, prefixed, server):
    with browser.new_page() as page:
        page.goto(f"{course}/?{prefixed.address}/tools/sfs/")
        badge = page.frame_locator("iframe").locator("#badge")
        expect(badge).to_contain_text("Exact", timeout=30_000)
        with page.expect_console_message(lambda message: "frame-ancestors" in message.text):
            page.goto(f"{course}/?{server.address}/")


def test_data_go_from_another_sites_frame_to_the_explorer_in_a_new_tab(browser, course, prefixed):
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{course}/?{prefixed.address}/tools/sfs/data?example=sample")
        with context.expect_page(timeout=60_000) as opening:
            page.frame_locator("iframe").get_by_role("link", name="Open in the explorer").click()
        expect(opening.value.locator("#spectrum-graph")).to_contain_text(
            "your data", timeout=30_000
        )


def test_a_busy_server_is_announced_and_asked_again(visitor, server):
    visitor.open("/?also=psi")
    with frozen(server.workers(heavy=True)):
        visitor.page.fill("#N-input", "987654")
        visitor.page.press("#N-input", "Enter")
        expect(visitor.page.get_by_text("The server is busy")).to_be_visible(timeout=30_000)
    visitor.settle()
    expect(visitor.page.get_by_text("The server is busy")).to_be_hidden()
    assert visitor.traces()["clonal, j = N"][0] == [987654]


def test_a_slider_moved_back_is_not_held_up_by_its_heavy_request(visitor, server):
    visitor.open("/?also=psi")
    with frozen(server.workers(heavy=True)):
        visitor.page.fill("#N-input", "876543")
        visitor.page.press("#N-input", "Enter")
        visitor.page.wait_for_url("**N=876543*")
        visitor.page.fill("#N-input", "10000")
        visitor.page.press("#N-input", "Enter")
        visitor.page.wait_for_url("**N=10000&*")
        visitor.settle()
        assert "ψ, N = 10\u202f000" in visitor.traces("phi-graph")


def test_killing_every_worker_does_not_lose_a_run(visitor, server):
    done = []
    visitor.page.on(
        "request",
        lambda r: "-sums" in (r.post_data or "") and done.append(r.post_data_json["state"][0]),
    )
    visitor.page.goto(f"{server.address}/simulate?p0=0.9&N=1000&tumors=4000&seed=77")
    until(lambda: visitor.page.wait_for_timeout(10) or len(done) > 5)
    for worker in [*server.workers(heavy=True), *server.workers(heavy=False)]:
        worker.kill()
    visitor.settle()
    counts = [sums.get("value", {}).get("done", 0) for sums in done]
    assert counts == sorted(counts)
    mean = visitor.traces("mean-graph")["mean of 4000 ± 2 standard errors"][1]
    assert mean[0] == pytest.approx(
        sfs.simulate(sfs.Model(0.9, 1, 1000, "fixed-size"), 4000, 77).mean[0]
    )


def intercept(visitor, output, answer):
    """Gives a list of the requests for that output. `answer` may leave one to the server."""
    seen = []

    def handle(route):
        if output not in route.request.post_data_json["output"]:
            return route.fallback()
        seen.append(route)
        return answer(route, len(seen))

    visitor.page.route(f"**{CALLBACKS}*", handle)
    return seen


def test_a_slow_answer_dims_the_old_curve_and_a_lost_one_is_asked_again(visitor):
    page = visitor.open().page
    held = intercept(visitor, "spectrum-graph", lambda route, n: n > 1 and route.fallback())
    page.fill("#N-input", "1e6")
    page.press("#N-input", "Enter")
    expect(page.locator(".main .working")).to_be_visible()
    expect(page.locator("#spectrum-graph")).to_have_css("opacity", "0.3")
    held[0].abort()
    expect(page.locator("#trouble")).to_contain_text("No answer from the server")
    visitor.settle()
    expect(page.locator(".main .working")).to_be_hidden()
    assert visitor.traces()["clonal, j = N"][0] == [10**6]


@pytest.mark.parametrize(
    ("status", "headers", "tries", "message"),
    [
        (500, {}, 3, "keeps failing"),
        (504, {}, 7, "cannot be reached"),
        (503, {"Retry-After": "1"}, 20, "still busy"),
        (None, {}, 3, "keeps failing"),
        (422, {}, 1, "The server refused the request: x."),
    ],
)
def test_retries_end_in_a_message_and_a_button(visitor, status, headers, tries, message):
    def answer(route, number):
        if number > tries:
            route.fallback()
        elif status:
            route.fulfill(status=status, headers=headers, json={"error": "x"})

    page = visitor.open().page
    seen = intercept(visitor, "spectrum-graph", answer)
    page.evaluate("() => { const wait = setTimeout; setTimeout = (f, ms) => wait(f, ms / 100) }")
    page.fill("#N-input", "500")
    page.press("#N-input", "Enter")
    expect(page.locator("#retry")).to_be_visible(timeout=60_000)
    expect(page.locator("#trouble")).to_contain_text(message)
    expect(page.locator("#spectrum-graph")).to_have_css("opacity", "0.3")
    assert len(seen) == tries
    page.click("#retry")
    expect(page.locator("#trouble")).to_be_empty()
    visitor.settle()
    assert visitor.traces()["clonal, j = N"][0] == [500]


def test_mathjax_and_other_pages_load_only_when_needed(visitor):
    asked = []
    visitor.page.on("request", lambda request: asked.append(request.url))
    visitor.open("/")
    assert not [url for url in asked if "mathjax" in url or "highlight" in url]
    assert sum(CALLBACKS in url for url in asked) == 3  # the page, its main plot, the others
    visitor.press("Formula")
    visitor.page.wait_for_selector("mjx-container")
    assert [url for url in asked if "mathjax" in url]
