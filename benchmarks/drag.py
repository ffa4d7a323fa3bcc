"""Drags in Chromium against gunicorn.

Every drag is on a tumor that the server has not seen.
"""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

import numpy as np
from playwright.async_api import async_playwright

from tests.browser.harness import QUIET_FLAGS, find_chromium
from tests.serving import served

from .report import Table

SECONDS, REPEATS, EVENTS_A_SECOND = 3, 3, 60
PINS = "".join(f"&pin=0.{digit},1,10000,fixed-size,total,discrete" for digit in range(5, 10))

MAX_SERVER_MS = 150  # of CPU, for the first case

_DRAWN = "document.querySelector('.main .scatterlayer .trace')"
# When the main plot showed another curve, when it last showed an exact one, and the hand's times
_RECORD = """(graph) => {
  const times = (window.times = { frames: [] });
  const plot = document.querySelector(`#${graph} .js-plotly-plot`);
  let last;
  const shown = (curve) => curve === last || times.frames.push(performance.now()) && (last = curve);
  plot.on("plotly_afterplot", () => (times.exact = performance.now()));
  const { paintPlot } = sfs;
  sfs.paintPlot = (canvas, frame, parts) => {
    paintPlot(canvas, frame, parts);
    if (parts[0].id === graph) shown(String(parts.map(({ y }) => y?.[0])));
  };
  for (const type of ["pointerdown", "pointerup"]) {
    addEventListener(type, ({ timeStamp }) => (times[type] = timeStamp), true);
  }
}"""
_MOUSE, _TOUCH = (
    ("mousePressed", "mouseMoved", "mouseReleased"),
    ("touchStart", "touchMove", "touchEnd"),
)
_tumors = count(1)


@dataclass(frozen=True)
class Case:
    name: str
    query: str = ""
    slider: str = "p0"
    latency_ms: int = 0
    slowdown: int = 1
    touch: bool = False
    min_rate: int = 45
    path: str = ""
    graph: str = "spectrum-graph"


def _growth(name: str, slider: str, query: str, latency_ms: int = 0) -> Case:
    query += f"&{slider}=0"
    return Case(f"Growth: {name}", query, slider, latency_ms, path="growth", graph="history-graph")


CASES = (
    Case("fixed size"),
    Case("fixed time", "regime=fixed-time"),
    Case("skeleton", "population=skeleton"),
    Case("N = 1e12", "N=1e12"),
    Case("dragging N", slider="N"),
    Case("compared, with five pins", f"compare=regime{PINS}", min_rate=30),
    Case("100 ms network", latency_ms=100),
    Case("100 ms network, by touch", latency_ms=100, touch=True),
    Case("100 ms network, dragging N", slider="N", latency_ms=100),
    Case("100 ms network, CPU slowed 4 times", latency_ms=100, slowdown=4, min_rate=30),
    _growth("slowing", "slowing", "p0=0.5"),
    _growth("treatment, 100 ms network", "killed", "p0=0.5&scenario=treatment", latency_ms=100),
    replace(_growth("CPU slowed 4 times", "slowing", "p0=0.5", 100), slowdown=4, min_rate=30),
)


@asynccontextmanager
async def new_tab(browser: Any, latency_ms: int, megabits: float = 0) -> AsyncIterator[Any]:
    screen = {"viewport": {"width": 1366, "height": 768}, "has_touch": True}
    async with await browser.new_context(**screen) as context:
        tools = await context.new_cdp_session(page := await context.new_page())
        line = dict.fromkeys(("downloadThroughput", "uploadThroughput"), megabits * 125e3 or -1)
        await tools.send("Network.enable")
        line |= {"offline": False, "latency": latency_ms}
        await tools.send("Network.emulateNetworkConditions", line)
        yield page, tools


async def _sweep(page: Any, tools: Any, case: Case) -> None:
    """From the slider's left end to its right. Like a hand, it does not wait for the page."""
    track = await page.locator(f"#{case.slider}-slider").bounding_box()
    thumb = await page.locator(f"#{case.slider}-slider [role=slider]").bounding_box()
    start, end = thumb["x"] + 8, track["x"] + track["width"] - 18

    def send(phase: int, x: float) -> Any:
        point = {"x": x, "y": thumb["y"] + thumb["height"] / 2}
        if case.touch:
            touch = {"type": _TOUCH[phase], "touchPoints": [point] * (phase < 2)}
            return asyncio.create_task(tools.send("Input.dispatchTouchEvent", touch))
        mouse = {"type": _MOUSE[phase], "button": "left", "clickCount": 1, **point}
        return asyncio.create_task(tools.send("Input.dispatchMouseEvent", mouse))

    sent, began, moves = [send(0, start)], time.perf_counter(), SECONDS * EVENTS_A_SECOND
    for move in range(1, moves + 1):
        await asyncio.sleep(began + move / EVENTS_A_SECOND - time.perf_counter())
        sent.append(send(1, start + move / moves * (end - start)))
    await asyncio.gather(*sent, send(2, end))


async def _drag(browser: Any, server: Any, case: Case) -> tuple[float, ...]:
    """Frames a second, ms to the first and to the exact one, requests, and the server's ms."""
    number, sent = next(_tumors), list[Any]()
    own = f"p0=0.98{number}&N=2" if case.slider == "N" else f"p0=0&N={10_000 + number}"
    own += f"&{case.query}".replace("N=1e12", f"N={10**12 - number}")
    async with new_tab(browser, case.latency_ms) as (page, tools):
        await page.goto(f"{server.address}/{case.path}?{own}")
        await page.wait_for_function(f"() => {_DRAWN}")
        await asyncio.sleep(1.5)
        await page.evaluate(_RECORD, case.graph)
        await tools.send("Emulation.setCPUThrottlingRate", {"rate": case.slowdown})
        page.on("request", lambda request: sent.append(request))
        before = server.cpu_seconds()
        await _sweep(page, tools, case)
        await asyncio.sleep(0.6 + 0.6 * case.slowdown)
        times = await page.evaluate("times")
    down, up, frames = times["pointerdown"], times["pointerup"], times["frames"]
    rate = 1000 * sum(at <= up for at in frames) / (up - down)
    spent = len(sent), 1000 * (server.cpu_seconds() - before)
    return rate, frames[0] - down, max(times["exact"] - up, 0), *spent


async def dragging(browser: Any, server: Any) -> bool:
    headings = "frames a second", "ms to the first", "ms to the exact one", "requests", "server ms"
    table = Table("drag", *headings)
    for case in CASES:
        rounds = [await _drag(browser, server, case) for _ in range(REPEATS)]
        rate, first, exact, requests, cpu = medians = np.median(rounds, axis=0)
        ok = rate >= case.min_rate and requests <= 8
        ok &= (first < 300 or case.slowdown > 1) and (exact < 150 or case.latency_ms > 0)
        ok &= cpu <= MAX_SERVER_MS or case != CASES[0]
        table.row(case.name, *(f"{median:.0f}" for median in medians), ok=ok)
    return table.missed


async def _measure(chromium: str, server: Any) -> bool:
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=chromium, args=QUIET_FLAGS)
        return await dragging(browser, server)


def main() -> bool:
    with served() as server:
        return asyncio.run(_measure(find_chromium(), server))


if __name__ == "__main__":
    raise SystemExit(main())
