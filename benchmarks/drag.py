"""Redraws of the main plot while p0 is dragged from end to end, in Chromium against gunicorn."""

import statistics
import time

from tests.browser.harness import Visitor, chromium, find_chromium
from tests.serving import served

from .report import Table

SECONDS = 3
TARGET = 10
PINS = "".join(f"&pin=0.{digit},1,10000,fixed-size,total,discrete" for digit in range(5, 10))
# name: (query, redraws a second that it must reach)
CASES = {
    "fixed-size, total": ("regime=fixed-size", TARGET),
    "fixed-time, total": ("regime=fixed-time", TARGET),
    "fixed-size, skeleton": ("regime=fixed-size&population=skeleton", TARGET),
    "fixed-time, skeleton": ("regime=fixed-time&population=skeleton", TARGET),
    "fixed-size, compared, five pins": (f"mutation=continuous&compare=regime{PINS}", 0),
    "fixed-size, N = 1e6": ("N=1e6", 0),
}


def main() -> bool:
    table = Table("case, N = 1e4 unless stated", "redraws a second, median of 5", "slowest")
    with served() as server, chromium(find_chromium()) as browser:
        for name, (query, target) in CASES.items():
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            visitor = Visitor(page, server.address).open(f"/?p0=0&{query}")
            redraws, rates = visitor.count_redraws(), []
            for end in (1, 0, 1, 0, 1):
                start = time.perf_counter()
                visitor.drag("p0", to=end, seconds=SECONDS)
                rates.append(redraws() / (time.perf_counter() - start))
            rate = statistics.median(rates)
            table.row(name, f"{rate:.1f}", f"{min(rates):.1f}", ok=rate >= target)
            page.close()
    return table.missed


if __name__ == "__main__":
    raise SystemExit(main())
