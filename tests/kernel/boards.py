# SPDX-License-Identifier: MIT
"""Chains wired to the guest's devices, and pictures for them."""

import random

import harness
from harness import sign

OUTPUTS = {"my9268": 16, "max6964": 17, "max6965": 9, "max6977": 8, "max6978": 8}


def variant(chain, bus=None, **keys):
    """A copy with other keys. A key of the bus that is None is left out."""
    merged = {**chain["bus"], **(bus or {})}
    return {**chain, **keys, "bus": {key: merged[key] for key in merged if merged[key] is not None}}


PANEL = variant(harness.PANEL, {"device": "ledrig", "di": [10, 9]})
TICKER = harness.TICKER
SPI_TICKER = variant(TICKER, {"type": "spi", "device": "/dev/spidev0.0", "gpio_device": "ledrig",
                              "miso": True, "din": None, "clk": None, "dout": None})
PWM_TICKER = variant(TICKER, {"oe": None, "pwm_device": "ledrig-pwm.0"})
LAMPS = harness.LAMPS
SMBUS_LAMPS = variant(LAMPS, {"device": "/dev/i2c-2", "addresses": ["0x24", "0x64"]},
                      id="smbus", part="max6965")


def leds(chain):
    chips = chain.get("chips") or len(chain["bus"]["addresses"])
    lanes = len(chain["bus"].get("di", [0]))
    return lanes * chain.get("scan", 1) * chips * OUTPUTS[chain["part"]]


def sign_of(*chains):
    """A configuration with a display of one row for each chain, under the chain's id."""
    displays = [sign(chain, width=leds(chain), id=chain["id"])["displays"][0] for chain in chains]
    return {"version": 1, "chains": list(chains), "displays": displays}


def light_of(chain, picture):
    """The light that the manual promises for 8-bit values."""
    if chain["part"] == "my9268":
        return [value / 255 for value in picture]
    if chain["part"] in ("max6964", "max6965"):
        return [round(value / 255 * 16) / 16 for value in picture]
    return [value // 128 for value in picture]


def put_random(daemon, chain, seed):
    """Sends a picture, and returns the light that it should give."""
    picture = random.Random(seed).randbytes(leds(chain))
    daemon.put_frame(picture, display=chain["id"])
    return light_of(chain, picture)


def show_random(daemon, log, chain, seed=0):
    """Sends a picture, and waits until the models show it."""
    return log.expect_light(chain, put_random(daemon, chain, seed))
