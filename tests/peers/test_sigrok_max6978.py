# SPDX-License-Identifier: MIT
"""sigrok's SPI decoder reads the traces of the MAX6978 family."""

import subprocess

import pytest
from harness import TICKER, sign

SPI = {"type": "spi", "device": "/dev/spidev0.0", "gpio_device": "/dev/gpiochip0", "le": 13,
       "oe": 19, "miso": True}
BYTES = [0x01, 0x60, 0xA5, 0x80]  # LED n is bit n % 8 of byte n // 8


def decode(path, options):
    """Each line is an annotation with its first and last sample."""
    result = subprocess.run(["sigrok-cli", "-i", path, "--protocol-decoder-samplenum", *options],
                            capture_output=True, text=True, check=True, timeout=60)
    return [(int(line.split()[0].split("-")[1]), line.split()[-1])
            for line in result.stdout.splitlines()]


@pytest.mark.parametrize("changes, loads", [
    ({}, [[0x80, 0xA5, 0x60, 0x01]]),
    ({"bus": SPI}, [[0x80, 0xA5, 0x60, 0x01]]),
    ({"part": "max6979", "chips": 2}, [[0x80, 0xA5, 0x60, 0x01]]),
    ({"chips": 2, "scan": 2, "bus": {**SPI, "rows": [22]}}, [[0x60, 0x01], [0x80, 0xA5]]),
], ids=["gpio", "spi", "wide", "marquee"])
def test_a_trace_is_the_picture_farthest_chip_first(start, tmp_path, changes, loads):
    lit = [BYTES[led // 8] >> led % 8 & 1 for led in range(32)]
    daemon = start(sign({**TICKER, **changes}, width=32))
    daemon.put_frame(255 * bit for bit in lit)
    daemon.expect_light("ticker", lit, tolerance=0.01)
    path = tmp_path / "ticker.vcd"
    path.write_bytes(daemon.ok("GET", "chains/ticker/trace").body)

    words = decode(path, ["-P", "spi:clk=clk:mosi=din", "-A", "spi=mosi-data"])
    latches = decode(path, ["-P", "counter:data=le:data_edge=falling", "-A", "counter=edge_count"])
    events = [text for _, text in sorted(words + [(end, "latch") for end, _ in latches])]
    assert events == [text for load in loads for text in [*map("{:02X}".format, load), "latch"]]
