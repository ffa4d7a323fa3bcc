"""The growth page, with its real controls."""

import numpy as np
import pytest
from playwright.sync_api import expect

import sfs_core as sfs
from components.pages.growth.page import KEY_FRAMES
from components.plots.history.state import LINK
from tests.marks import exhaustive

from .motion import interpolation_errors

PASTE = """(input, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text", text);
  input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
}"""


def assert_plots(visitor, history):
    j, values = visitor.traces("history-graph")["this tumor"]
    np.testing.assert_allclose(values, sfs.spectrum(history, j).values, rtol=1e-9)


def test_a_scenario_is_dragged_pinned_and_edited_as_a_table(visitor):
    page = visitor.open("/growth?scenario=treatment").page
    visitor.press("Pin this curve")
    pinned = visitor.traces("history-graph")["pin 1"]
    page.mouse.click(*visitor.point_on("killed"))
    visitor.settle()
    visitor.drag("killed", 0, seconds=0.2, release=False)
    expect(page.locator(".plot[data-moving]")).to_have_count(2)
    page.mouse.up()
    visitor.settle()
    assert_plots(visitor, sfs.Model(0.5, 1, 100_000))

    visitor.press("Edit these epochs as a table")
    cell = page.get_by_label("death rate of epoch 2")
    cell.fill("-1")
    cell.press("Enter")
    expect(page.locator("#epoch-table .error")).to_contain_text("The death rate of epoch 2 must")
    expect(cell).to_have_attribute("aria-invalid", "true")
    page.get_by_label("duration of epoch 1").evaluate(PASTE, "9\t1\t0\n4\t1\t1\n2\t0\t0")
    visitor.settle()
    history = sfs.History([sfs.Epoch(9, 1), sfs.Epoch(4, 1, 1), sfs.Epoch(2, 0)])
    assert_plots(visitor, history)
    assert LINK.state(page.url.partition("?")[2]).history == history
    assert visitor.traces("history-graph")["pin 1"] == pinned


@pytest.mark.parametrize(
    ("query", "slider"),
    [
        ("", "slowing"),
        exhaustive("scenario=plateau", "plateau"),
        exhaustive("scenario=treatment", "treated"),
        exhaustive("scenario=therapy", "damage"),
    ],
)
def test_the_moving_picture_is_true_to_about_a_pixel(visitor, query, slider):
    errors = interpolation_errors(visitor.page, KEY_FRAMES, query, slider, slice(3, None, 11))
    pixels, alike, last_digits = errors
    assert pixels.max() < 1.5
    assert alike.all()
    assert last_digits.max() < 2
