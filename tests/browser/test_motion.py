"""Pictures that follow a slider."""

from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

from components.pages.explorer.page import KEY_FRAMES as EXPLORER
from components.pages.learn.page import KEY_FRAMES as LEARN
from components.pages.simulate.page import KEY_FRAMES as SIMULATE
from tests.renderer import CALLBACKS

from .motion import interpolation_errors
from .test_explorer import OPENING, assert_plots

# The share of a picture's coloured pixels that have none like them within two pixels in another
UNMATCHED = """async (shots) => {
  const [a, b] = await Promise.all(shots.map(async (bytes) => {
    const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    return context.getImageData(0, 0, image.width, image.height);
  }));
  const dark = ({ data }, at, below) => Math.min(data[4 * at], data[4 * at + 2]) < below;
  const near = [-2, -1, 0, 1, 2].flatMap((y) => [-2, -1, 0, 1, 2].map((x) => y * a.width + x));
  let [marked, alone] = [0, 0];
  for (const [one, other] of [[a, b], [b, a]]) {
    for (let at = 0; at < a.width * a.height; at++) {
      if (dark(one, at, 120)) {
        marked++;
        alone += !near.some((step) => dark(other, at + step, 200));
      }
    }
  }
  return alone / marked;
}"""


@pytest.fixture
def requests(visitor):
    sent = []
    visitor.page.on("request", lambda r: CALLBACKS in r.url and sent.append(r.post_data_json))
    return sent


def hold(visitor, field, to):
    """With the key frames at hand: a slider that rests without them asks for the exact figure."""
    visitor.page.mouse.click(*visitor.point_on(field))
    visitor.settle()
    visitor.drag(field, to, seconds=0.2, release=False)
    visitor.page.wait_for_selector("[data-moving]")
    visitor.page.evaluate("new Promise(requestAnimationFrame)")


@pytest.mark.parametrize(
    ("key_frames", "query", "slider"),
    [
        (EXPLORER, "", "p0"),
        (EXPLORER, "compare=regime&show=small-j,large-j,limit,crossover", "N"),
        (EXPLORER, "view=cumulative&pin=0.5,1,1e6,fixed-size,total,discrete", "w"),
        (EXPLORER, "view=slope&N=1e12&mutation=continuous", "p0"),
        (EXPLORER, "observed=sample&N=1e6&view=share", "n"),
        (EXPLORER, "observed=bulk&N=1e9&hold=rate&w=0.5", "p0"),
        (EXPLORER, "observed=bulk&N=1e9&clonal=500&axes=linear&w=0.5", "subclone"),
        (EXPLORER, "observed=bulk&N=1e9&subclone=0.5&w=0.5", "founder"),
        (EXPLORER, "observed=bulk&N=1e9&subclone=0.5&axes=linear&w=0.5", "clonal"),
        (EXPLORER, "observed=bulk&N=1e9&clonal=500", "w"),
        (EXPLORER, "observed=sample", "detection"),
        (LEARN, "lesson=7&step=1", "subclone"),
        (LEARN, "lesson=1&step=1", "events"),
        (LEARN, "lesson=5&step=2", "p0"),
        (SIMULATE, "regime=fixed-time", "p0"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_moving_picture_is_true_to_about_a_pixel(visitor, key_frames, query, slider):
    steps = slice(None) if slider in ("events", "subclone", "detection") else slice(3, None, 11)
    pixels, alike, last_digits = interpolation_errors(
        visitor.page, key_frames, query, slider, steps
    )
    assert pixels.max() < 1.5
    assert alike.all()
    assert last_digits.max() < 2


@pytest.mark.parametrize(
    ("path", "slider", "to"),
    [
        ("/?compare=regime&pin=0.5,1,1e4,fixed-size,total,discrete", "p0", 0.3),
        ("/?axes=linear&show=crossover", "w", 0.8),
        ("/", "N", 0.62),
        ("/learn?lesson=1&step=1", "events", 0.7),
    ],
)
def test_nothing_jumps_on_release(visitor, path, slider, to):
    plot = visitor.open(path).page.locator(".plot").first
    hold(visitor, slider, to)
    moving = plot.screenshot()
    visitor.page.mouse.up()
    visitor.settle()
    assert visitor.page.evaluate(UNMATCHED, [list(moving), list(plot.screenshot())]) < 0.03


def test_a_drag_is_drawn_by_the_browser_and_ends_on_the_last_value(visitor, requests):
    page = visitor.open("/?p0=0&also=burden").page
    paintings, history = visitor.count_paintings(), page.evaluate("history.length")
    requests.clear()
    hold(visitor, "p0", 0.5)
    assert page.input_value("#p0-input") == "0.99"
    assert page.inner_text("#burden-readout") == "46\u202f000"
    assert page.inner_text("#badge").startswith("Approximate")
    visitor.drag("p0", to=1, seconds=1)
    visitor.settle()
    assert paintings() > 5  # benchmarks/drag.py measures the rate
    assert len(requests) == 3
    assert_plots(visitor, replace(OPENING, p0=0.9999))
    assert page.inner_text("#badge").startswith("Exact")
    expect(page.locator("#burden-graph")).to_contain_text("ratio = 8.52×10⁻⁴")
    page.wait_for_url("**/?p0=0.9999&*")
    assert page.input_value("#p0-input") == "0.9999"
    assert page.evaluate("history.length") == history


def test_key_frames_are_fetched_for_a_pointer_that_rests_and_not_for_one_that_passes(
    visitor, requests
):
    page = visitor.open().page
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 1)
    requests.clear()
    for field, share in [("w", 0.1), ("w", 0.2), ("w", 0.3), ("N", 0.3)]:
        page.mouse.move(*visitor.point_on(field, share))
        page.clock.run_for(60)
    with page.expect_response(lambda response: CALLBACKS in response.url):
        page.clock.resume()
    visitor.settle()
    assert [request["inputs"][0]["value"] for request in requests] == ["N"]


def test_key_frames_follow_the_other_settings_and_a_slider_may_come_back(visitor):
    page = visitor.open().page
    visitor.drag("p0", to=0.25, seconds=0.2)
    visitor.type("N", "1e6")
    hold(visitor, "p0", 0.5)
    assert page.inner_text("#burden-readout") == "4.7×10⁶"
    visitor.drag("p0", to=0.25, seconds=0.2)
    visitor.settle()
    assert_plots(visitor, replace(OPENING, p0=0.9, N=10**6))


def test_a_held_key_and_a_finger_move_it_too(visitor, requests):
    page = visitor.open().page
    visitor.slider("p0").focus()
    requests.clear()
    page.keyboard.press("ArrowLeft")
    visitor.settle()
    for _ in range(19):
        page.keyboard.down("ArrowLeft")
    page.wait_for_selector("[data-moving]")
    page.keyboard.up("ArrowLeft")
    visitor.settle()
    assert_plots(visitor, replace(OPENING, p0=0.9842))
    assert len(requests) <= 5

    touch = page.context.new_cdp_session(page)
    for kind, share in [("touchStart", None), ("touchMove", 0.6), ("touchMove", 1)]:
        point = dict(zip("xy", visitor.point_on("w", share), strict=True))
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
        if kind == "touchStart":
            visitor.settle()
    page.wait_for_selector("[data-moving]")
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    visitor.settle()
    assert_plots(visitor, replace(OPENING, p0=0.9842, w=1e6))


def test_a_simulation_says_that_it_is_behind_and_follows_in_a_pause(visitor):
    page = visitor.open("/simulate?tumors=10").page
    before = visitor.traces("singletons-graph")
    page.clock.install()  # so that no pause begins
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 1)
    visitor.drag("p0", to=0.5, seconds=0.1, release=False)
    expect(page.locator("#singletons-graph-card .working")).to_be_visible()
    page.clock.resume()
    page.wait_for_url("**p0=0.99&*")
    visitor.settle()
    assert not np.array_equal(
        *(d["simulated tumors"][1] for d in (before, visitor.traces("singletons-graph")))
    )
