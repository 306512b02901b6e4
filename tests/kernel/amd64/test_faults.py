# SPDX-License-Identifier: MIT
"""Chips that do not answer, transfers that fail, and devices that come and go."""

import pytest
from boards import (LAMPS, PWM_TICKER, SMBUS_LAMPS, SPI_TICKER, TICKER, put_random, show_random,
                    sign_of, variant)
from rig import Kind, poll


@pytest.mark.parametrize("chain", [LAMPS, SMBUS_LAMPS], ids=["i2c", "smbus"])
def test_missing_acknowledge(guest, start, log, chain):
    first, second = chain["bus"]["addresses"]
    guest.set(unplugged=second)
    daemon = start(sign_of(chain))
    light = put_random(daemon, chain, 1)
    half = len(light) // 2
    assert daemon.expect_state(chain, "degraded", "does not answer")["chips"] == ["ok", "missing"]
    log.expect_light(chain, light[:half] + [0] * half)

    swap = log.from_now()
    guest.set(unplugged=first)
    log.expect_light(chain, [0] * half + light[half:])
    assert swap.events(Kind.I2C_WRITE)[-1].ms - swap.events(Kind.I2C_UNPLUGGED)[0].ms < 2000

    guest.set(unplugged="none")
    log.expect_light(chain, light)
    daemon.expect_state(chain, "ok")


@pytest.mark.parametrize("chain, parameter", [(LAMPS, "fail_i2c"), (SPI_TICKER, "fail_spi")],
                         ids=["i2c", "spi"])
def test_failed_transfers_are_made_good(guest, start, log, chain, parameter):
    daemon = start(sign_of(chain))
    show_random(daemon, log, chain, 1)
    guest.set(**{parameter: 3})
    show_random(daemon, log, chain, 2)
    poll(lambda: guest.run(f"cat /sys/module/ledrig/parameters/{parameter}") == "0")
    assert daemon.expect_state(chain, "ok")["bus_errors"] > 0
    show_random(daemon, log, chain, 3)


@pytest.mark.parametrize("device, chain, words", [
    ("ledrig-gpio.3", variant(TICKER, {"device": "removable"}), ["no GPIO chip removable"]),
    ("ledrig-spi.0", SPI_TICKER, ["there is no SPI device /dev/spidev0.0", "spidev module"]),
    ("ledrig-i2c.1", LAMPS, ["there is no I2C adapter /dev/i2c-1", "i2c-dev module"]),
    ("ledrig-pwm.0", PWM_TICKER, ["there is no PWM chip ledrig-pwm.0", "device tree"]),
], ids=["gpio", "spi", "i2c", "pwm"])
def test_lost_device(guest, start, log, undo, device, chain, words):
    undo(f"echo {device} >/sys/bus/platform/drivers_probe")
    guest.remove(device)
    daemon = start(sign_of(chain, SMBUS_LAMPS))
    daemon.expect_state(chain, "offline", *words)
    light = put_random(daemon, chain, 1)
    show_random(daemon, log, SMBUS_LAMPS, 1)

    guest.restore(device)
    log.expect_light(chain, light)
    poll(lambda: "is back" in daemon.log)
    assert daemon.log.count("is offline") == 1

    guest.remove(device)
    daemon.expect_state(chain, "offline", *words)
    light = put_random(daemon, chain, 2)
    show_random(daemon, log, SMBUS_LAMPS, 2)

    guest.restore(device)
    log.expect_light(chain, light)
    daemon.expect_state(chain, "ok")
    assert daemon.log.count("is offline") == 2


def test_retries_back_off(guest, start, log):
    guest.set(fail_spi=1000)
    daemon = start(sign_of(SPI_TICKER))
    daemon.expect_state(SPI_TICKER, "offline", "Input/output error")

    def pauses():
        times = [event.ms for event in log.events(Kind.SPI_FAULT)]
        return [after - before for before, after in zip(times, times[1:])]
    poll(lambda: max(pauses(), default=0) > 1000)
    assert len(pauses()) < 50
    assert daemon.log.count("is offline") == 1
