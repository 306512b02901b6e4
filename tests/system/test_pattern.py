# SPDX-License-Identifier: MIT
"""Test patterns, through the API."""

import pytest
from harness import PANEL, TICKER, eventually, sign

TEST = "displays/main/test"
HOUR_MS = 3600000


def test_the_walk_starts_at_led_0_wherever_that_is_and_moves_on(start):
    daemon = start(sign(TICKER, width=8, height=4, layout={"rotation": 180}))
    daemon.ok("PUT", TEST, {"pattern": "walk", "step_ms": HOUR_MS})
    daemon.expect_light("ticker", [1] + [0] * 31)
    assert daemon.frame() == bytes(31) + b"\xff"
    daemon.ok("PUT", TEST, {"pattern": "walk"})
    eventually(lambda: daemon.frame().index(255) != 31)
    assert sum(daemon.frame()) == 255


def test_each_pattern_differs_and_the_picture_returns(start):
    daemon = start(sign(PANEL, width=4, height=5, color="rgb"))
    daemon.put_frame(range(60))
    frames = set()
    for name in ["solid", "colors", "ramp", "grid", "rows", "rainbow", "walk", "modules"]:
        daemon.ok("PUT", TEST, {"pattern": name, "step_ms": HOUR_MS})
        frames.add(daemon.frame())
    assert len(frames) == 8 and all(map(any, frames))
    daemon.ok("PUT", TEST, {"pattern": "solid", "color": "#0033ff"})
    daemon.expect_light("panel", [0, 0.2, 1] * 20 + [0] * 4)
    daemon.ok("DELETE", TEST)
    assert daemon.frame() == bytes(range(60))


@pytest.mark.parametrize("body, cause", [
    ({"pattern": "plaid"}, "walk"), ({"pattern": "solid", "color": "puce"}, "#rrggbb"),
])
def test_a_bad_pattern_is_refused_with_the_choices(start, body, cause):
    daemon = start(sign(TICKER, width=32))
    reply = daemon.request("PUT", TEST, body)
    assert 400 <= reply.status < 500 and cause in reply.json["detail"]
    assert daemon.display()["source"]["kind"] == "none"


def test_a_new_configuration_does_not_send_the_walk_back_to_the_start(start):
    config = sign({**TICKER, "chips": 64}, width=512)
    daemon = start(config)
    daemon.ok("PUT", TEST, {"pattern": "walk"})
    eventually(lambda: daemon.frame().index(255) >= 4)
    daemon.ok("PUT", "config", {**config, "name": "renamed"})
    assert daemon.frame().index(255) >= 4
