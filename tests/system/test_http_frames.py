# SPDX-License-Identifier: MIT
"""The frame route: every form of body, and every way to get one wrong."""

import base64
import io
import json
import struct
import subprocess
import zlib

import pytest
from PIL import Image

from harness import PANEL, Daemon, eventually, sign
from web import connect, head, image_file, problem, read_reply

FRAME = "displays/main/frame"
RAMP = bytes(range(0, 256, 4))
JSON = {"Content-Type": "application/json"}
PNG = {"Content-Type": "image/png"}


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    daemon = Daemon(tmp_path_factory.mktemp("frames"), sign(PANEL, width=8, height=8)).start()
    yield daemon
    daemon.stop()


@pytest.fixture
def daemon(shared):
    shared.put_frame(RAMP)
    return shared


def test_a_raw_frame_reaches_the_chips(daemon):
    assert daemon.frame() == RAMP
    assert daemon.display()["source"]["kind"] == "http"
    daemon.expect_light("panel", [value / 255 for value in RAMP])


def test_sixteen_bits_are_big_endian_and_all_arrive(daemon):
    values = [0x0102 + 1000 * i for i in range(64)]
    daemon.put_frame(struct.pack(">64H", *values), "depth=16")
    daemon.expect_light("panel", [value / 65535 for value in values], 0.4 / 65535)
    assert daemon.ok("GET", FRAME + "?depth=16").body == struct.pack(">64H", *values)


@pytest.mark.parametrize("query, body", [
    ("", {"pixels": list(RAMP[::-1])}),
    ("", {"pixels": [float(value) for value in RAMP[::-1]]}),
    ("", {"data": base64.b64encode(RAMP[::-1]).decode()}),
    ("", {"data": base64.encodebytes(RAMP[::-1]).decode()}),
    ("depth=16", {"pixels": [257 * value for value in RAMP[::-1]]}),
    ("depth=16", {"data": base64.b64encode(bytes(sorted(RAMP * 2))[::-1]).decode()}),
])
def test_json_frames(daemon, query, body):
    daemon.ok("PUT", f"{FRAME}?{query}", body)
    assert daemon.frame() == RAMP[::-1]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_json_as_people_save_it(daemon, encoding):
    text = json.dumps({"pixels": [7] * 64}, indent=4).replace("\n", "\r\n")
    daemon.ok("PUT", FRAME, text.encode(encoding), JSON)
    assert daemon.frame() == bytes([7] * 64)


def test_long_json_is_decoded_off_the_loop_to_the_same_effect(daemon):
    daemon.ok("PUT", FRAME, json.dumps({"pixels": [9] * 64}).encode() + b" " * 40000, JSON)
    assert daemon.frame() == bytes([9] * 64)


def test_a_region_leaves_the_rest(daemon):
    expected = bytearray(RAMP)
    daemon.put_frame([1, 2, 3, 4, 5, 6], "x=1&y=2&width=3&height=2")
    expected[17:20], expected[25:28] = [1, 2, 3], [4, 5, 6]
    daemon.put_frame([9, 9], "x=6&y=7")
    expected[62:] = [9, 9]
    assert daemon.frame() == expected


def test_priority_ttl_and_withdrawal(daemon):
    daemon.put_frame(RAMP, "priority=150&ttl_ms=60000")
    source = daemon.display()["source"]
    assert source["priority"] == 150 and 0 < source["ttl_ms"] <= 60000
    daemon.ok("DELETE", FRAME)
    assert daemon.display()["source"]["kind"] == "none"
    daemon.put_frame(RAMP, "ttl_ms=50")
    eventually(lambda: daemon.display()["source"]["kind"] == "none")


@pytest.mark.parametrize("accept, media", [
    ("*/*", "application/octet-stream"),
    ("application/json, text/plain, */*", "application/json"),
    ("image/avif,image/*,*/*;q=0.8", "image/png"),
    ("application/json;q=0.2, image/png;q=0.5", "image/png"),
])
def test_accept_chooses_the_form(daemon, accept, media):
    reply = daemon.ok("GET", FRAME, headers={"Accept": accept})
    assert reply.headers["Content-Type"] == media
    if media == "image/png":
        assert Image.open(io.BytesIO(reply.body)).convert("L").tobytes() == RAMP
    elif media == "application/json":
        assert reply.json == dict(width=8, height=8, colors=1, depth=8, pixels=list(RAMP))
        daemon.ok("PUT", FRAME, reply.json)
    else:
        assert reply.body == RAMP


def test_an_unacceptable_form_is_refused(daemon):
    problem(daemon.request("GET", FRAME, headers={"Accept": "text/html"}), 406, "image/png")


@pytest.mark.parametrize("form", ["PNG", "JPEG", "GIF"])
def test_images(daemon, form):
    daemon.ok("PUT", FRAME, image_file((32, 32), 255, form), {"Content-Type": f"image/{form}"})
    assert daemon.frame() == bytes([255] * 64)


def test_an_image_is_fitted_to_its_region(daemon):
    wide = image_file((16, 8), 255)
    daemon.ok("PUT", FRAME, wide, PNG)
    assert daemon.frame() == bytes([0] * 16 + [255] * 32 + [0] * 16)
    daemon.ok("PUT", FRAME + "?fit=stretch&height=1", wide, PNG)
    assert daemon.frame() == bytes([255] * 8 + [0] * 8 + [255] * 32 + [0] * 16)


@pytest.mark.parametrize("body", [
    bytes([255] * 64),
    json.dumps({"pixels": [255] * 64}).encode(),
    image_file((8, 8), 255),
    image_file((8, 8), 255, "JPEG"),
], ids=["raw", "json", "png", "jpeg"])
def test_curl_needs_no_content_type(daemon, body):
    subprocess.run(["curl", "-fsS", "--noproxy", "*", "-X", "PUT", "--data-binary", "@-",
                    f"{daemon.url}/api/v1/{FRAME}"], input=body, check=True)
    assert daemon.frame() == bytes([255] * 64)


def slow_image():
    return image_file((3000, 3000), 255)


def test_a_slow_image_does_not_land_on_a_later_frame(daemon):
    image = slow_image()
    with connect(daemon) as first, connect(daemon) as second:
        # The second waits for the first, and so is still to be decoded when the frame comes.
        for connection in first, second:
            connection.sendall(head("PUT", FRAME, {**PNG, "Content-Length": len(image)}) + image)
        for _ in range(5):
            daemon.status()
        daemon.put_frame([5] * 64)
        statuses = read_reply(first).status, read_reply(second).status
    assert set(statuses) <= {204, 409}
    assert daemon.frame() == bytes([5] * 64)


def test_images_show_in_the_order_that_they_came(daemon):
    image = slow_image()
    with connect(daemon, head("PUT", FRAME, {**PNG, "Content-Length": len(image)}) + image) as slow:
        for _ in range(5):
            daemon.status()
        daemon.ok("PUT", FRAME, image_file((8, 8), 0), PNG)
        assert read_reply(slow).status == 204
    assert daemon.frame() == bytes(64)


def huge_png():
    """Its header claims 30000x30000 pixels."""
    stream = io.BytesIO()
    Image.new("1", (30000, 1)).save(stream, "PNG")
    header = b"IHDR" + struct.pack(">II", 30000, 30000) + stream.getvalue()[24:29]
    return stream.getvalue()[:12] + header + struct.pack(">I", zlib.crc32(header)) + \
        stream.getvalue()[33:]


BAD = {
    "short": ("", bytes(63), None, 400, "63 bytes", "take 64"),
    "long": ("", bytes(65), None, 400, "65 bytes"),
    "empty": ("", b"", None, 400, "0 bytes"),
    "8 bits for 16": ("depth=16", bytes(64), None, 400, "take 128"),
    "few values": ("", {"pixels": [0] * 5}, None, 400, "5 values", "take 64"),
    "256": ("", {"pixels": [0] * 63 + [256]}, None, 400, "pixels[63]", "0 to 255"),
    "negative": ("", {"pixels": [-1] + [0] * 63}, None, 400, "pixels[0]"),
    "fraction": ("", {"pixels": [0.5] * 64}, None, 400, "whole number"),
    "text value": ("", {"pixels": ["1"] * 64}, None, 400, "pixels[0]"),
    "65536": ("depth=16", {"pixels": [65536] * 64}, None, 400, "0 to 65535"),
    "not a list": ("", {"pixels": 3}, None, 400, "list"),
    "neither": ("", {}, None, 400, "either"),
    "both": ("", {"pixels": [0] * 64, "data": ""}, None, 400, "either"),
    "bare list": ("", [0] * 64, None, 400, "object"),
    "option in body": ("", {"pixels": [0] * 64, "ttl_ms": 5}, None, 400, "ttl_ms", "query"),
    "other width": ("", {"pixels": [0] * 64, "width": 4}, None, 400, "width", "must be 8"),
    "bad base64": ("", {"data": "!!!!"}, None, 400, "base64"),
    "base64 with a tail": ("", {"data": "A" * 86 + "==-x"}, None, 400, "base64"),
    "short base64": ("", {"data": "AAAA"}, None, 400, "3 bytes"),
    "no base64": ("", {"data": ""}, None, 400, "0 bytes"),
    "broken JSON": ("", b'{\n"pixels": [1 2]}', JSON, 400, "line 2", "column"),
    "duplicate key": ("", b'{"data": "", "data": ""}', JSON, 400, "line 1", "data"),
    "deep JSON": ("", b'{"pixels":' + b"[" * 5000, JSON, 400, "32"),
    "huge JSON": ("", b'{"pixels":[' + b"0," * 100000 + b"0]}", JSON, 413, "too large"),
    "other type": ("", bytes(64), {"Content-Type": "video/mp4"}, 415, "video/mp4"),
    "gzip": ("", bytes(64), {"Content-Encoding": "gzip"}, 415, "gzip"),
    "x outside": ("x=8", bytes(8), None, 400, "outside", "8x8"),
    "region outside": ("x=4&width=5&height=1", bytes(5), None, 400, "outside"),
    "no width": ("width=0", b"", None, 400, "width"),
    "wrapping x": ("x=4294967296", bytes(64), None, 400, "query.x"),
    "negative y": ("y=-1", bytes(64), None, 400, "query.y"),
    "priority": ("priority=201", bytes(64), None, 400, "priority", "200"),
    "priority in words": ("priority=1x", bytes(64), None, 400, "priority"),
    "depth": ("depth=12", bytes(96), None, 400, "depth", "16"),
    "misspelt": ("prioirty=1", bytes(64), None, 400, "prioirty", "priority"),
    "twice": ("x=0&x=0", bytes(64), None, 400, "twice"),
    "no value": ("ttl_ms", bytes(64), None, 400, "ttl_ms", "missing"),
    "NUL": ("x=0%001", bytes(64), None, 400, "query.x"),
    "not UTF-8": ("%ff=%ff", bytes(64), None, 400, "UTF-8"),
    "fit": ("fit=squash", image_file((8, 8), 0), PNG, 400, "fit", "contain"),
    "cut PNG": ("", image_file((64, 64), 9)[:60], PNG, 400, "PNG"),
    "cut JPEG": ("", image_file((64, 64), 9, "JPEG")[:-20], PNG, 400, "JPEG"),
    "cut GIF": ("", image_file((64, 64), 9, "GIF")[:-20], PNG, 400, "GIF"),
    "BMP": ("", image_file((8, 8), 9, "BMP"), {"Content-Type": "image/bmp"}, 415, "PNG"),
    "too many pixels": ("", huge_png(), PNG, 413, "30000"),
}


@pytest.mark.parametrize("case", BAD)
def test_a_bad_frame_is_named_and_the_picture_stays(daemon, case):
    query, body, headers, status, *words = BAD[case]
    problem(daemon.request("PUT", f"{FRAME}?{query}", body, headers), status, *words)
    assert daemon.frame() == RAMP
