# SPDX-License-Identifier: MIT
"""Layouts, from a configuration to the models' light, and the example configurations."""

import json

import pytest
from harness import LAMPS, PANEL, SOURCE, TICKER, eventually, run, sign

EXAMPLES = ["panel-64x32", "marquee", "lamp-board", "wall-256x256"]


def check(tmp_path, config):
    path = tmp_path / "sign.json"
    path.write_text(json.dumps(config))
    return run("--check", "--config", path)


def only(leds, count):
    return [int(led in leds) for led in range(count)]


def test_a_diagonal_on_a_serpentine_panel_is_a_diagonal(start):
    daemon = start(sign(TICKER, width=8, height=4, layout={"module": {"serpentine": True}}))
    frame = [255 * (x == y) for y in range(4) for x in range(8)]
    daemon.put_frame(frame)
    daemon.expect_light("ticker", only({0, 14, 18, 28}, 32))
    assert daemon.frame() == bytes(frame)


def test_tiles_five_wide_use_each_led_once(start):
    layout = {"module": {"width": 5, "height": 1},
              "grid": {"serpentine": True, "alternate_upside_down": True}}
    daemon = start(sign(TICKER, width=10, height=2, layout=layout))
    daemon.put_frame([255] * 20)
    daemon.expect_light("ticker", [1, 1, 1, 1, 1, 0, 0, 0] * 4)
    daemon.put_frame([255 * lit for lit in only({6, 18}, 20)])
    daemon.expect_light("ticker", only({9, 17}, 32))


def test_colour_order_scans_and_rotation(start):
    layout = {"module": {"color_order": "bgr"}, "rotation": 180}
    daemon = start(sign(PANEL, width=10, height=2, color="rgb", layout=layout))
    daemon.put_frame([255, 51, 0] + [0] * 57)
    daemon.expect_light("panel", [0] * 60 + [0.2, 1, 0, 0])


def test_modules_and_a_table_share_a_display_across_chains(start):
    layout = {"module": {"width": 2, "height": 1},
              "modules": [{"x": 0, "y": 0, "rotation": 270, "chain": "lamps", "first_chip": 1},
                          {"x": 1, "y": 0, "mirror": True, "chain": "ticker"}],
              "leds": [{"led": 31, "x": 1, "y": 1}, {"chain": "lamps", "led": 3, "x": 2, "y": 1}]}
    daemon = start(sign(TICKER, LAMPS, width=3, height=2, layout=layout))
    daemon.put_frame([255, 255, 0, 0, 255, 255])
    daemon.expect_light("ticker", only({1, 31}, 32))
    daemon.expect_light("lamps", only({3, 18}, 34))


@pytest.mark.parametrize("modules, status, words", [
    ([(0, 0), (3, 0)], 2, ["layout.modules[1]", "overlaps modules[0]", "3,0"]),
    ([(0, 0), (5, 0)], 2, ["layout.modules[1]", "off the display", "8x2"]),
    ([(0, 0)], 0, ["holes", "8 of 16", "4,0"]),
])
def test_check_names_faults(tmp_path, modules, status, words):
    layout = {"module": {"width": 4, "height": 2},
              "modules": [{"x": x, "y": y} for x, y in modules]}
    result = check(tmp_path, sign(TICKER, width=8, height=2, layout=layout))
    assert result.returncode == status
    for word in words:
        assert word in result.stdout + result.stderr


def test_check_gives_both_sizes_when_leds_are_too_few(tmp_path):
    result = check(tmp_path, sign(TICKER, width=4, height=3, color="rgb"))
    assert result.returncode == 2
    assert "need 36 LEDs" in result.stderr and "only 32" in result.stderr


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_passes_the_check_without_a_warning(name):
    result = run("--check", "--config", SOURCE / "examples" / f"{name}.json")
    assert result.returncode == 0, result.stderr
    assert "warning" not in (result.stdout + result.stderr).lower()


# The LED is that of the last channel in the frame, worked out by hand.
@pytest.mark.parametrize("name, chain, led", [
    ("panel-64x32", "panel", 6143), ("marquee", "marquee", 599), ("lamp-board", "side", 4),
    ("wall-256x256", "wall", 196607),
])
def test_an_example_lights_the_right_led(start, name, chain, led):
    config = json.loads((SOURCE / "examples" / f"{name}.json").read_text())
    display = config["displays"][0]
    channels = display["width"] * display["height"] * (3 if display["color"] == "rgb" else 1)
    daemon = start(config)
    daemon.put_frame([0] * (channels - 1) + [255])

    def lit():
        sim = daemon.sim(chain)
        assert [at for at, light in enumerate(sim["light"]) if light > 0] == [led]
        return sim
    assert eventually(lit, 60)["violations"] == 0
