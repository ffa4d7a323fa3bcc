"""A browser's requests, recorded in Chromium, and users who send them again with other values."""

import math
import random
import time
from dataclasses import dataclass, field
from typing import Any

import orjson
import urllib3

from tests.browser.harness import Visitor, chromium, find_chromium

Json = dict[str, Any]

MOVES_A_SECOND = 2
SIMULATION = "p0=0.9&N=1000&tumors=100000"
_HEADERS = {"Accept-Encoding": "gzip, deflate, br, zstd", "Content-Type": "application/json"}
# slider: (how often, lowest position, highest). N stays between 1000 and 10,000.
_SLIDERS = {"p0-slider": (3, 0, 4), "N-slider": (1, 3, 4), "w-slider": (1, -2, 2)}


@dataclass
class Recording:
    arrival: list[tuple[str, Json | None]] = field(default_factory=list)  # paths and bodies
    move: dict[str, Json] = field(default_factory=dict)  # by lane, as is the next
    simulation: dict[str, Json] = field(default_factory=dict)


def record(address: str) -> Recording:
    recording, seen = Recording(), list[Any]()

    def lanes() -> dict[str, Json]:
        return {r.url.rpartition("/")[2]: r.post_data_json for r in seen if r.method == "POST"}

    with chromium(find_chromium()) as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.on("request", lambda request: seen.append(request))
        visitor = Visitor(page, address).open("/")
        recording.arrival = [(r.url.removeprefix(address), r.post_data_json) for r in seen]
        page.press("#p0-slider [role=slider]", "ArrowRight")
        visitor.settle()
        recording.move = lanes()
        visitor.open("/simulate")
        recording.simulation = lanes()
    return recording


@dataclass
class User:
    address: str
    recording: Recording
    seed: int
    seconds: list[float] = field(default_factory=list)  # that each move or visit took
    computed: list[bool] = field(default_factory=list)  # whether a move missed the cache
    errors: int = 0
    turned_away: int = 0
    batches: int = 0
    received: int = 0  # bytes

    def __post_init__(self) -> None:
        self._http = urllib3.PoolManager(retries=False, timeout=30, headers=_HEADERS)
        self.random = random.Random(self.seed)
        self._query = f"N={self.random.randint(5000, 10_000)}&p0={self.random.random():.3f}"

    def arrive(self) -> None:
        """With an empty browser cache."""
        start = time.perf_counter()
        for path, body in self.recording.arrival:
            self._send(path, body, decode=False)
        self.seconds.append(time.perf_counter() - start)

    def slide(self, end: float) -> None:
        """A move is timed from when it is due. Those that pile up go as one, as in lane.js."""
        due = time.perf_counter() + self.random.random() / MOVES_A_SECOND
        while due < end:
            time.sleep(max(due - time.perf_counter(), 0))
            waiting = 1 + math.floor(max(time.perf_counter() - due, 0) * MOVES_A_SECOND)
            self.move()
            now = time.perf_counter()
            self.seconds += [now - due - number / MOVES_A_SECOND for number in range(waiting)]
            due += waiting / MOVES_A_SECOND

    def move(self, query: str = "") -> None:
        """Both lanes: the main plot, then the plots below it."""
        [slider] = self.random.choices(list(_SLIDERS), [often for often, *_ in _SLIDERS.values()])
        edits = [[slider, round(self.random.uniform(*_SLIDERS[slider][1:]), 2)]] * (not query)
        sent = self.recording.move["view"] | {"query": query or self._query, "edits": edits}
        if view := self._send("/_live/view", sent):
            self.computed.append(view.headers["X-SFS-Computed"] != "0")
            self._query = orjson.loads(view.data)["query"]
            self._send("/_live/detail", self.recording.move["detail"] | {"query": self._query})

    def simulate(self, end: float) -> None:
        """Without a pause, and from a seed of its own, so that no batch is cached."""
        progress: Json = {}
        while time.perf_counter() < end:
            if not progress.get("more"):
                progress, query = {}, f"{SIMULATION}&seed={self.random.randrange(10**9)}"
            sent = {"query": query, "carried": progress.get("carried", {})}
            if reply := self._send("/_live/detail", self.recording.simulation["detail"] | sent):
                progress = orjson.loads(reply.data)
                self.batches += 1

    def _send(self, path: str, body: Json | None, decode: bool = True) -> Any:
        method, content = ("POST", orjson.dumps(body)) if body else ("GET", None)
        try:
            response = self._http.request(
                method, self.address + path, content, decode_content=decode
            )
        except urllib3.exceptions.HTTPError:
            self.errors += 1
            return None
        self.received += response.tell()
        if wait := response.headers.get("Retry-After"):
            self.turned_away += 1
            time.sleep(int(wait))
        elif response.status != 200:
            self.errors += 1
        return response if response.status == 200 else None
