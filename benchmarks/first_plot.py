"""The time to each page's first plot with an empty browser cache, beside the smallest Dash app.

The pages take turns with that app, so that a busy machine slows both alike.
"""

import asyncio
from pathlib import Path
from typing import Any

import numpy as np
from playwright.async_api import async_playwright

from tests.browser.harness import QUIET_FLAGS, find_chromium
from tests.serving import served, starting

from .drag import new_tab
from .report import Table

REPEATS = 3
PAGES = ("", "learn", "growth")
NETWORKS = {"local": (0, 0), "100 ms, 20 Mbit/s": (100, 20)}  # latency in ms, and Mbit/s
MAX_RATIO = 1.25

_DRAWN_AT = "() => document.querySelector('.scatterlayer .trace') && performance.now()"


async def _visit(browser: Any, address: str, network: tuple[int, int]) -> float:
    async with new_tab(browser, *network) as (page, _):
        await page.goto(address, wait_until="commit")
        return float(await (await page.wait_for_function(_DRAWN_AT)).json_value())


async def _measure(ours: str, smallest: str, chromium: str) -> bool:
    table = Table("network", "page", "ms to the first plot", "÷ the smallest app's")
    addresses = [smallest, *(f"{ours}/{page}" for page in PAGES)]
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=chromium, args=QUIET_FLAGS)
        for name, network in NETWORKS.items():
            rounds = [
                [await _visit(browser, address, network) for address in addresses]
                for _ in range(REPEATS)
            ]
            baseline, *times = np.median(rounds, axis=0)
            table.row(name, "the smallest app", f"{baseline:.0f}", "")
            for page, ms in zip(PAGES, times, strict=True):
                ratio = ms / baseline
                table.row(name, f"/{page}", f"{ms:.0f}", f"{ratio:.2f}", ok=ratio <= MAX_RATIO)
    return table.missed


def main() -> bool:
    folder = Path(__file__).parent / "smallest_app"
    with served() as ours, starting(folder, GUNICORN_CMD_ARGS="--threads 8") as smallest:
        return asyncio.run(_measure(ours.address, smallest.address, find_chromium()))


if __name__ == "__main__":
    raise SystemExit(main())
