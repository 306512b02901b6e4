# SPDX-License-Identifier: MIT
"""MAX6964 and MAX6965 chains, from the HTTP API to the models' light."""

import json
import random

import pytest
from harness import LAMPS, eventually, run, sign

LEDS = 34
LINES = {"gpio_device": "/dev/gpiochip0", "blink": 4, "rst": 17}


def lamps(bus=None, width=LEDS, **chain):
    return sign({**LAMPS, **chain, "bus": {**LAMPS["bus"], **(bus or {})}}, width=width)


def sixteenths(frame):
    return [round(value * 16 / 255) for value in frame]


def light_of(frame):
    return [level / 16 for level in sixteenths(frame)]


def lit_except(*dark):
    return [0 if led in dark else 1 for led in range(LEDS)]


def control(daemon, **controls):
    daemon.ok("PATCH", "chains/lamps", controls)


def expect_status(daemon, **fields):
    def check():
        chain = daemon.chain("lamps")
        assert {key: chain[key] for key in fields} == fields
    eventually(check)


@pytest.mark.parametrize("part, outputs", [("max6964", 17), ("max6965", 9)])
def test_four_chips_show_the_nearest_sixteenth(start, part, outputs):
    addresses = ["0x64", "0x20", "0x60", "0x24"]
    daemon = start(lamps({"addresses": addresses}, width=4 * outputs, part=part))
    generator = random.Random(1)
    for _ in range(3):
        frame = generator.randbytes(4 * outputs)
        daemon.put_frame(frame)
        daemon.expect_light("lamps", light_of(frame))


def test_dimming_keeps_the_levels_and_reaches_dark(start):
    daemon = start(lamps())
    frame = [min(16 * level, 255) for level in range(17)] * 2
    daemon.put_frame(frame)
    for brightness in (0.6, 0.2, 0):
        daemon.ok("PATCH", "displays/main", {"brightness": brightness})
        daemon.expect_light("lamps",
                            [brightness * min(level, 15) / 16 for level in sixteenths(frame)])


def test_an_unplugged_chip_degrades_the_chain_and_gets_its_picture_back(start):
    daemon = start(lamps())
    daemon.put_frame([255] * LEDS)
    daemon.expect_light("lamps", [1] * LEDS)
    daemon.ok("PATCH", "chains/lamps/sim", {"unplugged": [0]})
    expect_status(daemon, state="degraded")
    daemon.put_frame([64] * LEDS)
    daemon.expect_light("lamps", [0] * 17 + [0.25] * 17)
    daemon.ok("PATCH", "chains/lamps/sim", {"unplugged": []})
    daemon.expect_light("lamps", [0.25] * LEDS)
    expect_status(daemon, state="ok", chip_resets=1)


def test_logic_outputs_ignore_frames_brightness_and_blanking(start):
    daemon = start(lamps(width=LEDS - 2, logic_outputs=[32, 33]))
    daemon.put_frame([255] * (LEDS - 2))
    daemon.expect_light("lamps", lit_except(32, 33))
    control(daemon, logic_on=[33])
    daemon.ok("PATCH", "displays/main", {"brightness": 0.2})
    daemon.expect_light("lamps", [0.2 * 15 / 16] * 32 + [0, 1])
    daemon.ok("PATCH", "displays/main", {"blank": True})
    daemon.expect_light("lamps", [0] * 33 + [1])


@pytest.mark.parametrize("bus", [{}, LINES], ids=["flag", "line"])
def test_leds_blink_in_two_phases(start, bus):
    daemon = start(lamps(bus))
    daemon.put_frame([255] * LEDS)
    control(daemon, blink_leds=[0, 16], blink_alternate_leds=[20], blink_period_ms=400)
    for dark in ([20], [0, 16], [20]):
        daemon.expect_light("lamps", lit_except(*dark))


def test_status_reads_back_blink_and_user_ram(start):
    daemon = start(lamps(LINES))
    expect_status(daemon, blink_inputs=[False, False])
    control(daemon, blink_phase=1, user_ram=[1, 255, 3])
    expect_status(daemon, blink_inputs=[True, True], user_ram_read=[1, 255, 3, 0], chip_resets=0)


def test_the_picture_returns_after_a_shutdown_by_rst(start):
    daemon = start(lamps(LINES))
    daemon.put_frame([255] * LEDS)
    daemon.expect_light("lamps", [1] * LEDS)
    control(daemon, shutdown=True)
    daemon.expect_light("lamps", [0] * LEDS)
    control(daemon, shutdown=False, reset_count=1)
    daemon.expect_light("lamps", [1] * LEDS)


def test_refused_controls_name_the_cause_and_change_nothing(start):
    daemon = start(lamps())
    reply = daemon.request("PATCH", "chains/lamps",
                           {"blink_alternate_leds": [0], "blink_period_ms": 0, "reset_count": 1})
    assert 400 <= reply.status < 500
    assert "bus.rst" in reply.json["detail"]
    daemon.put_frame([255] * LEDS)
    daemon.expect_light("lamps", [1] * LEDS)


def test_an_impossible_address_is_refused_with_the_right_ones(tmp_path):
    path = tmp_path / "sign.json"
    path.write_text(json.dumps(lamps({"addresses": ["0x20", "0x21"]})))
    result = run("--check", "--config", path)
    assert result.returncode == 2
    for words in ("addresses[1]", "0x21", "0x20", "0x24", "0x60", "0x64"):
        assert words in result.stderr
