# SPDX-License-Identifier: MIT
"""Frames sent to the daemon come out of the chip models, through every kind of bus."""

import random

import pytest
from boards import (LAMPS, PANEL, PWM_TICKER, SMBUS_LAMPS, SPI_TICKER, TICKER, leds, put_random,
                    show_random, sign_of, variant)
from guest import SPI_BUFSIZ
from rig import Kind, poll

OE = 19


def test_my9268_shows_16_bit_grey_on_two_lanes(start, log):
    daemon = start(sign_of(PANEL))
    levels = random.Random(1).choices(range(65536), k=leds(PANEL))
    daemon.put_frame(b"".join(level.to_bytes(2, "big") for level in levels), "depth=16", "panel")
    log.expect_light(PANEL, [level / 65535 for level in levels], tolerance=0.00002)
    daemon.expect_state(PANEL, "ok")


def test_max6978_on_named_lines_shows_pictures_and_finds_an_open_led(guest, program, start, log):
    chain = variant(TICKER, {"device": "ledrig", "din": "GPIO5", "oe": "GPIO19", "dout": "GPIO26"})
    daemon = start(sign_of(chain))
    library = "libgpiod.so.3" if "gpiod2" in str(program) else "libgpiod.so"
    assert library in guest.run(f"cat /proc/{daemon.process}/maps")

    show_random(daemon, log, chain, 1)
    light = put_random(daemon, chain, 2)
    log.expect_light(chain, light)
    poll(lambda: daemon.expect_state(chain, "ok").get("detected_chips") == 4)

    guest.set(open_led=21)
    found = daemon.ok("POST", "displays/ticker/pixel-test").json["open"]
    assert [(fault["x"], fault["led"]) for fault in found] == [(21, 21)]
    log.expect_light(chain, light)

    guest.set(open_led=-1, chips=3)
    daemon.expect_state(chain, "degraded")
    poll(lambda: daemon.chain("ticker").get("detected_chips") == 3)


def test_lines_are_idle_from_the_claim_and_no_others_move(guest, start, log):
    guest.run("ln -sf /dev/gpiochip0 /run/header")
    show_random(start(sign_of(variant(TICKER, {"device": "/run/header"}))), log, TICKER)
    wired = sum(1 << TICKER["bus"][pin] for pin in ("din", "clk", "le", "oe"))
    writes = [event.words for event in log.events(Kind.GPIO)]
    assert [levels == driven & 1 << OE for levels, driven in writes[:4]] == [True] * 4
    assert writes[3][1] == writes[-1][1] == wired


def test_new_configuration_takes_over_the_devices_or_gives_them_back(start, log):
    daemon = start(sign_of(PWM_TICKER, LAMPS))
    show_random(daemon, log, LAMPS)
    untouched = log.from_now()
    faster = variant(PWM_TICKER, {"clk_hz": 2000000})
    daemon.ok("PUT", "config", sign_of(faster, LAMPS))
    show_random(daemon, log, faster, 1)

    refusal = daemon.request("PUT", "config", sign_of(variant(faster, {"le": 29}), LAMPS))
    assert refusal.status >= 400 and "held by heartbeat" in refusal.json["detail"]
    show_random(daemon, log, faster, 2)
    assert not untouched.events(Kind.I2C_WRITE)


def test_multiplexed_marquee(start, log):
    chain = variant(TICKER, {"rows": [20, 21, 22, 23], "rows_active_low": True, "refresh_hz": 50},
                    scan=4)
    light = put_random(start(sign_of(chain)), chain, 1)

    # An emulated CPU gives the rows unequal times, so only lit and dark are compared.
    def check():
        seen = log.replay(chain)
        assert [int(value > 0) for value in seen["light"]] == light
        return seen
    assert poll(check)["violations"] == 0


def test_spi_chain_longer_than_one_message(guest, start, log):
    chain = variant(SPI_TICKER, {"clk_hz": 4000000}, chips=200)
    guest.set(chips=200)
    daemon = start(sign_of(chain))
    show_random(daemon, log, chain)
    poll(lambda: daemon.expect_state(chain, "ok").get("detected_chips") == 200)
    messages = log.events(Kind.SPI_MESSAGE)
    assert max(message.words[0] for message in messages) == SPI_BUFSIZ
    assert {(message.unit, message.words[1]) for message in messages} == {(0, 4000000)}


@pytest.mark.parametrize("device, channel", [("ledrig-pwm.0", 0), ("pwmchip0", 1)],
                         ids=["inversed", "normal"])
def test_pwm_dims_and_ends_dark(guest, start, log, device, channel):
    guest.remove("ledrig-pwm.0")
    guest.restore("ledrig-pwm.0")
    chain = variant(PWM_TICKER, {"pwm_device": device, "pwm_channel": channel})
    daemon = start(sign_of(chain))
    light = put_random(daemon, chain, 1)
    daemon.ok("PATCH", "displays/ticker", {"brightness": 0.25})
    log.expect_light(chain, [value / 4 for value in light])

    daemon.kill()
    assert daemon.blank() == (0, "")
    high = [event.words[1] / event.words[0] for event in log.events(Kind.PWM)]
    assert (high[0], high[-2], high[-1]) == (1, 0.75, 1)


def test_max6964_and_max6965_on_i2c_and_smbus(start, log):
    lamps = variant(LAMPS, {"gpio_device": "ledrig", "rst": 27, "blink": 17})
    daemon = start(sign_of(lamps, SMBUS_LAMPS))
    for seed in (1, 2):
        show_random(daemon, log, lamps, seed)
        show_random(daemon, log, SMBUS_LAMPS, seed)
    daemon.expect_state(lamps, "ok")
    daemon.expect_state(SMBUS_LAMPS, "ok")

    writes = log.events(Kind.I2C_WRITE)
    assert max(len(write.data) for write in writes if write.unit == 1) == 8
    still = log.from_now()
    still.wait(300)
    assert not still.events(Kind.I2C_WRITE)
