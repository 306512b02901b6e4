# SPDX-License-Identifier: MIT
"""From a source to the light: colour, brightness, and who shows."""

import subprocess
import time

import pytest
from harness import LAMPS, PANEL, TICKER, eventually, sign

PANEL_25_MA = {**PANEL, "electrical": {"resistor_ohm": 720}}


def kind(daemon):
    return daemon.display()["source"]["kind"]


def test_one_display_over_three_parts_with_gamma(start):
    daemon = start(sign(PANEL, TICKER, LAMPS, width=43, color="rgb", gamma=2.0))
    daemon.put_frame([51] * 64 + [127, 128] * 16 + [128] * 33)
    daemon.expect_light("panel", [0.04] * 64)
    daemon.expect_light("ticker", [0, 1] * 16)
    daemon.expect_light("lamps", [0.25] * 33 + [0])


def test_displays_are_independent(start):
    config = sign(PANEL, width=4, height=4, color="rgbw")
    config["chains"].append(TICKER)
    config["displays"].append({"id": "side", "width": 32, "height": 1, "chains": ["ticker"]})
    daemon = start(config)
    daemon.put_frame([255, 0, 0, 51] * 16)
    daemon.put_frame([255] * 32, display="side")
    daemon.expect_light("ticker", [1] * 32)
    daemon.ok("PATCH", "displays/side", {"blank": True})
    daemon.expect_light("ticker", [0] * 32)
    daemon.expect_light("panel", [1, 0, 0, 0.2] * 16)


def test_cie_1931_and_white_balance(start):
    daemon = start(sign(PANEL, width=21, color="rgb", curve="cie1931",
                        white_balance={"green": 0.5}))
    daemon.put_frame([255, 255, 102] * 21)
    daemon.expect_light("panel", [1, 0.5, (56 / 116) ** 3] * 21 + [0])


def test_brightness_fades(start):
    daemon = start(sign(PANEL, width=64, fade_ms=1500))
    daemon.put_frame([255] * 64)
    daemon.ok("PATCH", "displays/main", {"brightness": 0.25})
    seen = []

    def has_arrived():
        seen.append(daemon.display()["effective_brightness"])
        return seen[-1] == 0.25
    eventually(has_arrived)
    assert seen == sorted(seen, reverse=True)
    assert any(0.25 < level < 1 for level in seen)
    daemon.expect_light("panel", [0.25] * 64)


def test_the_power_budget_dims_only_a_frame_that_exceeds_it(start):
    daemon = start(sign(PANEL_25_MA, width=64, power_budget_ma=200))
    daemon.put_frame([255] * 8 + [0] * 56)
    assert daemon.display()["estimated_current_ma"] == 100
    assert not daemon.display()["power_limited"]
    daemon.put_frame([255] * 64)
    assert daemon.display()["estimated_current_ma"] == 200
    assert daemon.display()["power_limited"]
    daemon.expect_light("panel", [0.25] * 64)


def test_the_power_budget_follows_a_change_of_gain(start):
    daemon = start(sign({**PANEL_25_MA, "gain": 63}, width=64, power_budget_ma=200))
    daemon.put_frame([255] * 64)
    assert not daemon.display()["power_limited"]
    daemon.ok("PATCH", "chains/panel", {"gain": 255})
    assert daemon.display()["estimated_current_ma"] == 200


def test_the_power_budget_holds_on_coarse_levels(start):
    lamps = {**LAMPS, "electrical": {"resistor_ohm": 255, "led_supply_v": 5, "led_forward_v": 2.2}}
    daemon = start(sign(lamps, width=34, power_budget_ma=40))
    led_ma = daemon.chain("lamps")["electrical"]["led_current_ma"]
    daemon.put_frame([232] * 34)
    eventually(lambda: min(daemon.sim("lamps")["light"]) > 0)
    assert sum(daemon.sim("lamps")["light"]) * led_ma <= 40


@pytest.mark.parametrize("gate", [{"rows": [22, 23]}, {"rows": [22], "row_enable": 23}])
def test_the_power_budget_dims_a_marquee_by_its_rows(start, gate):
    bus = {key: value for key, value in TICKER["bus"].items() if key != "oe"}
    marquee = {**TICKER, "scan": 2, "bus": {**bus, **gate}, "electrical": {"resistor_ohm": 720}}
    daemon = start(sign(marquee, width=64, power_budget_ma=400))
    daemon.put_frame([255] * 64)
    assert daemon.display()["estimated_current_ma"] == 400
    daemon.expect_light("ticker", [0.5] * 64, tolerance=0.02)
    assert daemon.status()["warnings"] == []


def test_the_schedule_follows_the_local_clock(start):
    def hours_from_now(hours):
        return time.strftime("%H:%M", time.gmtime(time.time() + hours * 3600))
    schedule = [{"at": hours_from_now(-1), "brightness": 0.8},
                {"at": hours_from_now(4), "brightness": 0.5},
                {"at": hours_from_now(6), "brightness": 0.1}]
    daemon = start(sign(PANEL, width=64, brightness=0.5, schedule=schedule), env={"TZ": "EAST-5"})
    daemon.put_frame([255] * 64)
    daemon.expect_light("panel", [0.25] * 64)


def test_a_missing_light_sensor_is_a_warning(start):
    daemon = start(sign(PANEL, width=64, light_sensor={"device": "absent"}))
    eventually(lambda: any('"absent"' in text for text in daemon.status()["warnings"]))
    assert daemon.display()["effective_brightness"] == 1


def test_an_expired_frame_gives_way_to_what_is_left(start):
    daemon = start(sign(PANEL, width=8, height=8))
    daemon.ok("PUT", "displays/main/message", {"text": "A"})
    daemon.put_frame([9] * 64, "priority=99")
    assert kind(daemon) == "message"
    daemon.put_frame([9] * 64, "ttl_ms=1000")
    assert daemon.frame() == bytes([9] * 64)
    eventually(lambda: kind(daemon) == "message")


def test_startup_then_content_then_the_loss_message(start):
    daemon = start(sign(PANEL, width=8, height=8, on_loss="message", http_timeout_ms=1500,
                        startup_message={"text": "S"}, loss_message={"text": "L"}))
    assert "start-up" in daemon.display()["source"]["reason"]
    startup = daemon.frame()
    daemon.put_frame([9] * 64)
    assert kind(daemon) == "http"
    eventually(lambda: "quiet" in daemon.display()["source"]["reason"])
    assert any(startup) and any(daemon.frame()) and daemon.frame() != startup
    daemon.ok("PATCH", "displays/main", {})
    assert daemon.frame() == bytes([9] * 64)


def test_the_last_of_a_quick_run_of_frames_shows(start):
    daemon = start(sign(PANEL, width=64))
    url = f"{daemon.url}/api/v1/displays/main/frame"
    command = ["curl"]
    for letter in "abcdefgh3":
        command += ["-fsS", "-X", "PUT", "--data-binary", letter * 64, url, "--next"]
    subprocess.run(command[:-1], check=True)
    daemon.expect_light("panel", [0.2] * 64)


@pytest.mark.parametrize("settings, words", [
    ({"schedule": [{"at": "25:00", "brightness": 1}]}, "no time of day"),
    ({"schedule": [{"at": "6:00", "brightness": 1}, {"at": "06:00", "brightness": 0}]}, "too"),
    ({"light_sensor": {"device": "/etc/passwd"}}, "not a path"),
    ({"light_sensor": {"device": "x", "dark_lux": 50, "bright_lux": 50}}, "more than dark_lux"),
    ({"power_budget_ma": 100}, "electrical"),
    ({"loss_message": {"text": "x", "font": "nonesuch"}}, "nonesuch"),
])
def test_bad_display_settings_are_explained(start, settings, words):
    reply = start(sign(PANEL, width=8)).request("POST", "config/check",
                                                sign(PANEL, width=8, **settings))
    assert 400 <= reply.status < 500
    assert words in reply.json["detail"]
    assert reply.json["place"].startswith("displays[0]." + next(iter(settings)))
