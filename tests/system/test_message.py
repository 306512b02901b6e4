# SPDX-License-Identifier: MIT
"""Messages through the API, against the font files as Pillow reads them."""

import gzip
import time
import unicodedata

import pytest
from harness import TICKER, eventually, sign
from PIL import Image, PcfFontFile

MESSAGE = "displays/main/message"
WIDTH, HEIGHT = 48, 8


def dots(text, font, charset="ISO8859-1"):
    """The frame that has this text at the top left. This reader does not use FreeType."""
    with gzip.open(f"/usr/share/fonts/X11/misc/{font}-{charset}.pcf.gz") as file:
        glyphs = PcfFontFile.PcfFontFile(file).glyph
    picture = Image.new("L", (WIDTH, HEIGHT))
    for at, code in enumerate(text.encode(charset)):
        cell = glyphs[code][3]
        picture.paste(cell, (at * cell.width, 0))
    return picture.tobytes()


@pytest.fixture
def daemon(start):
    return start(sign({**TICKER, "chips": WIDTH * HEIGHT // 8}, width=WIDTH, height=HEIGHT),
                 env={"TZ": "<+0530>-5:30"})


def show(daemon, **message):
    daemon.ok("PUT", MESSAGE, {"align": "left", "valign": "top", **message})
    return daemon.frame()


def test_text_alone_reaches_the_leds_centred_in_the_largest_font(daemon):
    daemon.ok("PUT", MESSAGE, {"text": "Gate 4"})
    centred = bytes(9) + dots("Gate 4", "5x8")[:-9]
    daemon.expect_light("ticker", [value / 255 for value in centred])
    assert daemon.display()["source"]["kind"] == "message"


def test_three_alphabets_in_either_form(daemon):
    for text, charset in [("Zürich é", "ISO8859-1"), ("Έξοδος ά", "ISO8859-7"),
                          ("Выход йё", "ISO8859-5")]:
        for form in ("NFC", "NFD"):
            shown = show(daemon, text=unicodedata.normalize(form, text), font="5x7")
            assert shown == dots(text, "5x7", charset)


def test_long_text_scrolls_and_pages_turn(daemon):
    first = show(daemon, text="The 12:05 to Aberdeen is delayed")
    eventually(lambda: daemon.frame() != first)
    show(daemon, pages=[{"text": "One", "duration_ms": 150}, {"text": "Two", "duration_ms": 150}])
    for text in ("Two", "One"):
        expected = dots(text, "5x8")
        eventually(lambda: daemon.frame() == expected)


def test_the_clock_runs_in_local_time(daemon):
    def right_now():
        local = time.gmtime(time.time() + 5.5 * 3600)
        return daemon.frame() == dots(time.strftime("%T", local), "5x8")

    first = show(daemon, text="{time:%T}")
    eventually(lambda: daemon.frame() != first)
    eventually(right_now)


def test_a_bad_message_is_named_and_the_last_one_stays(daemon):
    before = show(daemon, text="Open")
    for body, cause in [({"text": "a", "font": "../misc/5x7"}, "6x13"),
                        ({"text": "a", "color": "#ggg"}, "#rrggbb"),
                        ({"color": "red"}, "needs"),
                        ({"text": "{time:%Q}"}, "%Q"),
                        ({"text": "a" * 5000}, "4095"),
                        ({"text": "a", "backdrop": "walk"}, "rainbow")]:
        reply = daemon.request("PUT", MESSAGE, body)
        assert 400 <= reply.status < 500 and cause in reply.json["detail"]
    assert daemon.frame() == before
