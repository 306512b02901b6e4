# SPDX-License-Identifier: MIT
"""The MAX6978 family, from the API to the light of its model."""

import json
import random

import pytest
from harness import TICKER, eventually, run, sign

SPI = {"type": "spi", "device": "/dev/spidev0.0", "gpio_device": "/dev/gpiochip0", "miso": True,
       "le": 13}
ON_SPI = {**TICKER, "bus": {**SPI, "oe": 19}}
KERNEL_PWM = {**TICKER, "bus": {**SPI, "pwm_device": "pwmchip0"}}
WIDE = {**TICKER, "part": "max6979", "chips": 2}
MARQUEE = {**TICKER, "chips": 1, "scan": 4, "bus": {**TICKER["bus"], "rows": [22, 23]}}
NO_DOUT = {**TICKER, "bus": {key: value for key, value in TICKER["bus"].items() if key != "dout"}}
ELECTRICAL = {"resistor_ohm": 383, "supply_v": 5.25, "led_supply_v": 5, "led_forward_v": 3,
              "package": "tssop"}

every_board = pytest.mark.parametrize("chain", [TICKER, ON_SPI, KERNEL_PWM, WIDE, MARQUEE],
                                      ids=["gpio", "spi", "pwm", "wide", "marquee"])
PICTURE = bytes([127, 128]) + random.Random(6978).randbytes(30)


def show(start, chain, picture=PICTURE):
    daemon = start(sign(chain, width=8, height=4))
    daemon.put_frame(picture)
    expect(daemon, picture)
    return daemon


def expect(daemon, picture, brightness=1, dark=()):
    light = [brightness * (value >= 128 and led not in dark) for led, value in enumerate(picture)]
    daemon.expect_light("ticker", light, tolerance=0.01)


def simulate(daemon, **faults):
    daemon.ok("PATCH", "chains/ticker/sim", faults)


def pixel_test(daemon):
    return daemon.ok("POST", "displays/main/pixel-test").json["open"]


def wait_for_refreshes(daemon, count):
    goal = daemon.chain("ticker")["refreshes"] + count
    eventually(lambda: daemon.chain("ticker")["refreshes"] >= goal)


@every_board
def test_dimming_and_blanking_give_no_faults(start, chain):
    daemon = show(start, chain)
    for change, light in (({"brightness": 0.25}, 0.25), ({"blank": True}, 0)):
        daemon.ok("PATCH", "displays/main", change)
        expect(daemon, PICTURE, light)
        wait_for_refreshes(daemon, 3)
        assert pixel_test(daemon) == []
        status = daemon.chain("ticker")
        assert (status["state"], status["chips"]) == ("ok", ["ok"] * chain["chips"])


@every_board
def test_the_pixel_test_places_open_leds_and_restores_the_picture(start, chain):
    daemon = show(start, chain)
    simulate(daemon, open_leds=[0, 13, 31])
    found = [{"x": led % 8, "y": led // 8, "chain": "ticker", "led": led} for led in (0, 13, 31)]
    assert pixel_test(daemon) == found
    assert daemon.ok("GET", "displays/main/faults").json["open"] == found
    expect(daemon, PICTURE, dark=(0, 13, 31))

    simulate(daemon, open_leds=[])
    assert pixel_test(daemon) == []
    expect(daemon, PICTURE)


def test_a_refresh_names_the_chip_with_an_open_led(start):
    daemon = show(start, TICKER, [255] * 32)
    simulate(daemon, open_leds=[17])
    eventually(lambda: daemon.chain("ticker")["chips"] == ["ok", "ok", "open_led", "ok"])
    assert daemon.chain("ticker")["detected_chips"] == 4
    simulate(daemon, open_leds=[])
    eventually(lambda: daemon.chain("ticker")["chips"] == ["ok"] * 4)


def test_the_pixel_test_runs_at_an_interval(start):
    daemon = show(start, {**TICKER, "pixel_test_interval_s": 1})
    simulate(daemon, open_leds=[0])
    found = [{"x": 0, "y": 0, "chain": "ticker", "led": 0}]
    eventually(lambda: daemon.ok("GET", "displays/main/faults").json["open"] == found)


def test_a_broken_link_degrades_the_chain_and_is_no_led_fault(start):
    daemon = show(start, TICKER, [255] * 32)
    simulate(daemon, unplugged=[1])
    eventually(lambda: "link is broken" in daemon.chain("ticker").get("detail", ""))
    status = daemon.chain("ticker")
    assert (status["state"], status["chips"]) == ("degraded", ["unknown"] * 4)
    assert b"link is broken" in daemon.request("POST", "displays/main/pixel-test").body
    assert daemon.ok("GET", "displays/main/faults").json["open"] == []

    simulate(daemon, unplugged=[])
    eventually(lambda: daemon.chain("ticker")["state"] == "ok")
    expect(daemon, [255] * 32)


@pytest.mark.parametrize("chain, reason", [(NO_DOUT, "bus.dout"),
                                           ({**TICKER, "part": "max6968"}, "cannot detect")])
def test_a_pixel_test_that_cannot_run_says_why(start, chain, reason):
    reply = show(start, chain).request("POST", "displays/main/pixel-test")
    assert 400 <= reply.status < 500
    assert reason in reply.json["detail"]


def test_status_has_the_datasheets_example(start):
    daemon = show(start, {**TICKER, "electrical": ELECTRICAL})
    report = daemon.chain("ticker")["electrical"]
    assert report["led_current_ma"] == pytest.approx(47, abs=0.01)
    assert report["ground_current_ma"] == pytest.approx(401, abs=0.1)
    assert report["dissipation_w"] == pytest.approx(0.883, abs=0.001)
    assert report["max_ambient_c"] == pytest.approx(108.5, abs=0.05)
    assert report["warnings"] == []


def test_check_reports_heat_and_warns_of_a_rating(tmp_path):
    path = tmp_path / "sign.json"
    chain = {**TICKER, "electrical": {**ELECTRICAL, "ambient_c": 120}}
    path.write_text(json.dumps(sign(chain, width=32)))
    result = run("--check", "--config", path)
    assert result.returncode == 0, result.stderr
    for words in ("47", "401", "0.883", "108.5"):
        assert words in result.stdout
    assert "exceeds the max6978's rating" in result.stdout + result.stderr
