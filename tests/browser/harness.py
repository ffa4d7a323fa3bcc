"""A real browser, for the browser tests and the benchmarks."""

import os
import shutil
import time
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

QUIET_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--process-per-site",
]
# An edit reaches its lane, and a reply its plot, a few tasks later: so wait for a quiet stretch.
SETTLE = """async () => {
  const busy = `html:is(:not(.ready), .view-busy, .detail-busy, .ask-busy, .job-running),
    .dash-graph--pending`;
  const deadline = performance.now() + 90000;
  for (let quiet = 0; quiet < 8; ) {
    await new Promise((resolve) => setTimeout(() => requestAnimationFrame(resolve), 10));
    quiet = document.querySelector(busy) || sfs.display.isDragging() ? 0 : quiet + 1;
    if (performance.now() > deadline) throw new Error("the page never settled");
  }
}"""


def find_chromium():
    """SFS_CHROMIUM, one on the PATH, or the one that `playwright install chromium` fetches."""
    names = (os.environ.get("SFS_CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome")
    if found := next(filter(None, map(shutil.which, names)), None):
        return found
    with sync_playwright() as playwright:
        bundled = playwright.chromium.executable_path
    return bundled if Path(bundled).exists() else None


@contextmanager
def chromium(path):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET_FLAGS)


class Visitor:
    """One browser tab, driven as a user would."""

    def __init__(self, page, address):
        self.page, self.address = page, address

    def open(self, path="/"):
        self.page.goto(self.address + path)
        self.settle()
        self.page.wait_for_selector(".js-plotly-plot", state="attached")
        self.settle()
        return self

    def settle(self):
        self.page.evaluate(SETTLE)

    def type(self, field, text):
        self.page.fill(f"#{field}-input", text)
        self.page.press(f"#{field}-input", "Enter")
        self.settle()

    def choose(self, field, label):
        self.page.locator(f"#{field}-switch").get_by_text(label, exact=True).click()
        self.settle()

    def press(self, name, within="body"):
        self.page.locator(within).get_by_role("button", name=name).first.click()
        self.settle()

    def drag(self, field, to, seconds):
        """Moves a slider to the share `to` of its length, at 60 mouse events a second."""
        thumb = self.page.locator(f"#{field}-slider [role=slider]").bounding_box()
        track = self.page.locator(f"#{field}-slider .dash-slider-track").bounding_box()
        start, y = thumb["x"] + thumb["width"] / 2, thumb["y"] + thumb["height"] / 2
        distance = track["x"] + to * track["width"] - start
        self.page.mouse.move(start, y)
        self.page.mouse.down()
        began, share = time.perf_counter(), 0
        while share < 1:
            tick = time.perf_counter()
            share = min((tick - began) / seconds, 1)
            self.page.mouse.move(start + share * distance, y)
            time.sleep(max(0, tick + 1 / 60 - time.perf_counter()))
        self.page.mouse.up()

    def traces(self, graph="spectrum-graph"):
        """{name: (x, y)} of what Plotly has drawn, in order."""
        drawn = self.plot(graph, "plot.data.map(t => [t.name, t.x, t.y])")
        return {name: (x, y) for name, x, y in drawn}

    def plot(self, graph, expression):
        return self.page.eval_on_selector(f"#{graph} .js-plotly-plot", f"plot => {expression}")

    def count_redraws(self, graph="spectrum-graph"):
        """Returns a function that gives how many different curves were drawn since it last did."""
        record = "window.drawn.add(plot.data[0].y[0])"
        self.plot(
            graph, f"{{ window.drawn = new Set(); plot.on('plotly_afterplot', () => {record}) }}"
        )
        return lambda: self.page.evaluate("() => { const n = drawn.size; drawn.clear(); return n }")

    def download(self, name, within="body"):
        with self.page.expect_download() as event:
            self.press(name, within)
        return event.value.suggested_filename, Path(event.value.path()).read_bytes()
