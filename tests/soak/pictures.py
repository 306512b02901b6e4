# SPDX-License-Identifier: MIT
"""A sign of all four parts, and numbered pictures that show when two of them have been mixed."""

import io
from collections import namedtuple

from harness import LAMPS, PANEL, TICKER, sign
from PIL import Image

# Each display has one chain of the same id. Its LEDs have `steps` levels above off.
Display = namedtuple("Display", "chain width height steps universe")

DISPLAYS = {
    "panel": Display({**PANEL, "chips": 12, "scan": 8,
                      "bus": {**PANEL["bus"], "type": "gpio-registers", "gck_hz": 8000000,
                              "device": "pinctrl-bcm2711", "rows": [22, 23, 24]}}, 64, 24, 255, 1),
    "ticker": Display({**TICKER, "chips": 48}, 48, 8, 1, 10),
    "lamps": Display(LAMPS, 17, 2, 16, 11),
    "beacons": Display({"id": "beacons", "part": "max6965",
                        "bus": {**LAMPS["bus"], "addresses": ["0x24", "0x64"]}}, 9, 2, 16, 12),
}


def configuration():
    displays = [sign(each.chain, id=name, width=each.width, height=each.height,
                     sacn={"universe": each.universe})["displays"][0]
                for name, each in DISPLAYS.items()]
    return {"version": 1, "chains": [each.chain for each in DISPLAYS.values()],
            "displays": displays}


def levels(display, number):
    """A ramp that starts at the number; on LEDs that only switch, its bits over and over."""
    leds = range(display.width * display.height)
    if display.steps == 1:
        return tuple(number >> led % 8 & 1 for led in leds)
    return tuple((number + 7 * led) % (display.steps + 1) for led in leds)


LEVELS = {name: [levels(each, number) for number in range(256)] for name, each in DISPLAYS.items()}
FRAMES = {name: [bytes(round(level * 255 / each.steps) for level in picture)
                 for picture in LEVELS[name]] for name, each in DISPLAYS.items()}


def torn_frame(name):
    """One picture, but for the last LED."""
    return FRAMES[name][0][:-1] + FRAMES[name][200][-1:]


def seen_levels(name, light):
    return tuple(round(each * DISPLAYS[name].steps) for each in light)


def is_whole(name, seen):
    """Whether it is one of the pictures, or a plain grey."""
    return len(set(seen)) == 1 or seen in LEVELS[name]


def image(name, kind, number):
    """The picture as a PNG; a GIF of it and the next three; or, as JPEG is lossy, a plain grey."""
    size = DISPLAYS[name].width, DISPLAYS[name].height
    first, *more = (Image.frombytes("L", size, FRAMES[name][(number + n) % 256]) for n in range(4))
    file = io.BytesIO()
    if kind == "jpeg":
        Image.new("L", (size[0] * 16, size[1] * 16), number).save(file, kind)
    elif kind == "gif":
        first.save(file, kind, save_all=True, append_images=more, duration=40, loop=0)
    else:
        first.save(file, kind)
    return file.getvalue()
