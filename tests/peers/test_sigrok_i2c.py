# SPDX-License-Identifier: MIT
"""sigrok-cli decodes MAX6964 and MAX6965 traces to the bytes that the datasheets call for."""

import subprocess

import pytest
from harness import LAMPS, sign


def decode(trace, folder):
    """The transfers of a trace, as lists of address, register and data. All must be writes."""
    path = folder / "trace.vcd"
    path.write_bytes(trace)
    lines = subprocess.run(
        ["sigrok-cli", "-I", "vcd:downsample=100", "-i", path, "-P", "i2c:scl=scl:sda=sda",
         "-A", "i2c=address-write:address-read:data-write:nack:warnings"],
        check=True, capture_output=True, text=True, timeout=60).stdout.splitlines()
    transfers = []
    for line in lines:
        _, kind, *value = line.split(": ")
        assert kind in ("Write", "Address write", "Data write"), line
        if kind == "Write":
            transfers.append([])
        else:
            transfers[-1].append(int(value[0], 16))
    return transfers


def trace_of(start, part, addresses, frame, brightness, light):
    chain = {**LAMPS, "part": part, "bus": {**LAMPS["bus"], "addresses": addresses}}
    daemon = start(sign(chain, width=len(frame)))
    daemon.put_frame(frame)
    daemon.ok("PATCH", "displays/main", {"brightness": brightness})
    daemon.expect_light("lamps", light)
    return daemon.ok("GET", "chains/lamps/trace").body


def test_a_max6964_gets_exactly_these_bytes_for_its_17_levels(start, tmp_path):
    frame = [round(level * 255 / 16) for level in range(17)]
    trace = trace_of(start, "max6964", ["0x24"], frame, 1, [level / 16 for level in range(17)])
    assert decode(trace, tmp_path) == [
        [0x24, 0x06, 0x00, 0x00],  # the marker in user RAM
        [0x24, 0x02, 0xff, 0xff],
        [0x24, 0x0e, 0x0f],
        [0x24, 0x0f, 0x00],  # individual intensity, with O16 low
        [0x24, 0x10, *[0xff] * 8],
        [0x24, 0x0e, 0xff],
        [0x24, 0x10, 0xef, 0xcd, 0xab, 0x89, 0x67, 0x45, 0x23, 0x01],
    ]


@pytest.mark.parametrize("brightness, master", [(0.2, 3), (0.6, 9)])
def test_dimmed_max6965s_end_with_these_registers(start, tmp_path, brightness, master):
    levels = [0, 1, 2, 3, 8, 15, 16, 0, 4] + [0] * 9
    trace = trace_of(start, "max6965", ["0x60", "0x20"], [round(n * 255 / 16) for n in levels],
                     brightness, [brightness * min(n, 15) / 16 for n in levels])
    chips = {0x60: {}, 0x20: {}}
    for address, register, *data in decode(trace, tmp_path):
        chips[address].update(enumerate(data, register))
    assert chips == {
        0x60: {0x01: 0x81, 0x03: 0, 0x0e: master << 4 | 3, 0x0f: 0x00,
               0x10: 0x0f, 0x11: 0x21, 0x12: 0xe7, 0x13: 0xfe},
        0x20: {0x01: 0xff, 0x03: 0, 0x0e: master << 4 | 15, 0x0f: 0x30,
               0x10: 0xff, 0x11: 0xff, 0x12: 0xff, 0x13: 0xff},
    }
