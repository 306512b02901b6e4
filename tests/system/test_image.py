# SPDX-License-Identifier: MIT
"""Images on the frame route, against Pillow's reading of the same files."""

import io
import random
import struct
import zlib

import pytest
from harness import PANEL, eventually, sign
from PIL import Image, ImageOps

SIZE = (24, 16)
ADAM7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2),
         (0, 1, 1, 2)]
ORIENTATION = 0x0112


@pytest.fixture
def daemon(start):
    return start(sign({**PANEL, "chips": 36}, width=SIZE[0], height=SIZE[1], color="rgb"))


def noise(size=SIZE):
    return Image.frombytes("RGB", size, random.Random(1).randbytes(size[0] * size[1] * 3))


def saved(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def as_pillow_reads(file):
    return ImageOps.exif_transpose(Image.open(io.BytesIO(file))).convert("RGB").tobytes()


def png(size, data, depth=8, color_type=2, interlace=0):
    header = struct.pack(">IIBBBBB", *size, depth, color_type, 0, 0, interlace)
    chunks = [b"IHDR" + header, b"IDAT" + zlib.compress(data), b"IEND"]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks)


def interlaced_png(image):
    rows = [[image.getpixel((x, y)) for x in range(left, image.width, across)]
            for left, top, across, down in ADAM7 for y in range(top, image.height, down)]
    data = b"".join(b"\0" + b"".join(map(bytes, row)) for row in rows if row)
    return png(image.size, data, interlace=1)


def with_size(jpeg, width, height):
    at = max(jpeg.find(marker) for marker in (b"\xff\xc0\0", b"\xff\xc2\0")) + 5
    return jpeg[:at] + struct.pack(">HH", height, width) + jpeg[at + 4:]


def gif_of_dots(size, frames):
    dot = b",\0\0\0\0\1\0\1\0\0\2\2\x4c\1\0"
    return b"GIF89a" + struct.pack("<HH", *size) + b"\x80\0\0" + bytes(6) + dot * frames + b";"


def put(daemon, file, query=""):
    kind = {0xff: "jpeg", ord("G"): "gif"}.get(file[0], "png")
    return daemon.request("PUT", f"displays/main/frame?{query}", file,
                          {"Content-Type": f"image/{kind}"})


def shown(daemon, file, query=""):
    reply = put(daemon, file, query)
    assert reply.status < 300, reply.body
    return daemon.frame()


def distance(frame, other):
    assert len(frame) == len(other)
    return max(abs(a - b) for a, b in zip(frame, other))


def test_every_lossless_form_comes_through_exactly(daemon):
    image = noise()
    files = [saved(image.convert(mode), "PNG") for mode in ("RGB", "RGBA", "L", "LA", "1", "P")]
    files += [saved(image.quantize(4), "PNG", bits=2), interlaced_png(image),
              saved(image, "GIF", interlace=False), saved(image, "GIF", interlace=True)]
    for number, file in enumerate(files):
        assert shown(daemon, file) == as_pillow_reads(file), number

    rows = [image.crop((0, y, image.width, y + 1)).tobytes() for y in range(image.height)]
    wide = b"".join(b"\0" + bytes(value for value in row for _ in range(2)) for row in rows)
    assert shown(daemon, png(SIZE, wide, depth=16)) == image.tobytes()
    for size in [(1, 1), (3, 2), (61, 47)]:
        plain = shown(daemon, saved(noise(size), "PNG"))
        assert shown(daemon, interlaced_png(noise(size))) == plain


def test_every_form_of_jpeg(daemon):
    for mode, options in [("RGB", {}), ("RGB", {"progressive": True}), ("RGB", {"subsampling": 0}),
                          ("L", {}), ("CMYK", {})]:
        file = saved(noise().convert(mode), "JPEG", **options)
        assert distance(shown(daemon, file), as_pillow_reads(file)) <= 2, (mode, options)


@pytest.mark.parametrize("kind, byte_order", [("JPEG", "<"), ("JPEG", ">"), ("PNG", ">")])
def test_exif_orientation(daemon, kind, byte_order):
    for orientation in range(1, 9):
        exif = b"Exif\0\0" + (b"II" if byte_order == "<" else b"MM") + struct.pack(
            byte_order + "HIHHHIHHI", 42, 8, 1, ORIENTATION, 3, 1, orientation, 0, 0)
        file = saved(noise(SIZE if orientation < 5 else SIZE[::-1]), kind, exif=exif)
        assert distance(shown(daemon, file), as_pillow_reads(file)) <= 2, orientation


def test_alpha_and_scaling_work_in_linear_light(daemon):
    assert set(shown(daemon, saved(Image.new("LA", SIZE, (255, 128)), "PNG"))) == {188}
    assert set(shown(daemon, saved(Image.new("L", SIZE, 200), "PNG", transparency=200))) == {0}
    stripes = Image.frombytes("L", (384, 256), b"\0\xff" * (192 * 256))
    for file in (saved(stripes, "PNG"), saved(stripes, "JPEG", quality=100)):
        assert set(shown(daemon, file)) <= {187, 188}


def test_fit_and_region(daemon):
    file = saved(Image.new("RGB", (4, 4), "white"), "PNG")
    for query, box in [("", (4, 0, 20, 16)), ("fit=cover", (0, 0, 24, 16)),
                       ("fit=none", (10, 6, 14, 10))]:
        assert Image.frombytes("RGB", SIZE, shown(daemon, file, query)).getbbox() == box
    daemon.put_frame(bytes(SIZE[0] * SIZE[1] * 3))
    frame = shown(daemon, file, "fit=stretch&x=1&y=2&width=6&height=3")
    assert Image.frombytes("RGB", SIZE, frame).getbbox() == (1, 2, 7, 5)


def test_an_animation_keeps_playing(daemon):
    red, blue = (Image.new("RGB", SIZE, color) for color in ("red", "blue"))
    shown(daemon, saved(red, "GIF", save_all=True, append_images=[blue], duration=120, loop=0))
    for image in (blue, red, blue):
        eventually(lambda: daemon.frame() == image.tobytes())


def test_a_photo_of_64_megapixels_is_within_the_limits_and_scaled_in_linear_light(daemon):
    photo = Image.frombytes("L", (9248, 6936), b"\0\xff" * (4624 * 6936))
    photo.paste(40, (0, 0, 4624, 6936))
    frame = shown(daemon, saved(photo, "JPEG", quality=95), "fit=stretch")
    assert distance(frame, ([40] * 36 + [188] * 36) * 16) <= 2


def test_a_chunk_that_claims_gigabytes_takes_no_memory(daemon):
    def peak_kib():
        with open(f"/proc/{daemon.process.pid}/status") as status:
            return next(int(line.split()[1]) for line in status if line.startswith("VmPeak"))

    before = peak_kib()
    reply = put(daemon, saved(noise(), "PNG")[:33] + struct.pack(">I4s", 3 << 29, b"eXIf") + b"MM")
    assert reply.status == 400
    assert peak_kib() - before < 1 << 20


def test_a_refused_image_is_explained_and_the_picture_stays(daemon):
    before = shown(daemon, saved(noise(), "PNG"))
    jpeg, progressive = saved(noise(), "JPEG"), saved(noise(), "JPEG", progressive=True)
    whole = [saved(noise(), "PNG"), saved(noise(), "GIF"), jpeg, progressive]
    scan = progressive[progressive.index(b"\xff\xda"):]
    scan = scan[:scan.index(b"\xff\xc4")]
    too_large = [
        (png((20000, 20000), b""), "20000x20000"), (png((2000000, 1), b""), "32768"),
        (with_size(jpeg, 30000, 30000), "30000x30000"), (with_size(jpeg, 65535, 1), "32768"),
        (with_size(progressive, 9000, 8800), "progressive"),
        (progressive[:-2] + scan * 100 + progressive[-2:], "64 scans"),
        (gif_of_dots((5000, 5000), 1), "5000x5000"), (gif_of_dots((1, 1), 1001), "1000 frames"),
        (gif_of_dots((2000, 2000), 100), "in all"),
    ]
    damaged = [(file[:end], "truncated") for file in whole for end in (30, len(file) // 2, -1)]
    damaged += [
        (jpeg[:-100] + jpeg[-2:], "premature end"), (gif_of_dots((1, 1), 0), "no frames"),
        (png((1, 1), bytes(4) + random.Random(2).randbytes(200000)), "more data"),
        (b"\0\0\0\x18ftypheic" + bytes(20), "HEIC"), (b"<svg/>", "PNG, JPEG or GIF"),
    ]
    for cases, statuses in [(too_large, (413, 422)), (damaged, (400, 415, 422))]:
        for file, cause in cases:
            reply = put(daemon, file)
            assert reply.status in statuses and cause in reply.json["detail"], cause
    assert daemon.frame() == before
