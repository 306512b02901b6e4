# SPDX-License-Identifier: MIT
"""The register bus on QEMU's Raspberry Pi 3, with every write to the GPIO block traced."""

import re
import struct
import subprocess

import pytest
from boards import PANEL, TICKER, leds, variant
from harness import BUILD
from rig import EVENT, HEADER, Kind, Log

IMAGES = BUILD / "tests/kernel/pi"
GPFSEL_END, GPSET0, GPSET1, GPCLR0 = 0x18, 0x1c, 0x20, 0x28
OUTPUT = 1
WRITE = re.compile(rb"addr 0x(\w+) value 0x(\w+) size 4 name 'bcm2835_gpio'")
# The trace has no useful times, so the writes are spaced evenly.
WRITE_NS = 1000
STOPPED_NS = 300_000_000

# As in show.c, in the order of init.
CHAINS = {"my9268": PANEL, "max6978": variant(TICKER, {"dout": None})}
LINES = {"my9268": {8, 9, 10, 11, 18, 22}, "max6978": {5, 6, 13, 19}}
LEVEL_STEP = 40503


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    """The writes, as (register, value), of the boot and of each run of the program."""
    trace = tmp_path_factory.mktemp("raspi") / "trace"
    console = subprocess.run([
        "qemu-system-aarch64", "-M", "raspi3b", "-display", "none", "-no-reboot",
        "-monitor", "none", "-serial", "stdio", "-nic", "none", "-kernel", IMAGES / "vmlinuz",
        "-dtb", IMAGES / "board.dtb", "-initrd", IMAGES / "initrd",
        "-append", "console=ttyAMA0 quiet panic=-1 iomem=relaxed maxcpus=1 cryptomgr.notests",
        "-trace", "memory_region_ops_write", "-D", trace,
    ], stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=900).stdout
    names = [f"{part} {what}" for part in CHAINS for what in ("picture", "dark")]
    assert re.findall(r"shown: (.*\w)", console) == names, console

    pieces = [[]]
    for address, value in WRITE.findall(trace.read_bytes()):
        write = int(address, 16) & 0xfff, int(value, 16)
        if write == (GPSET1, 0):
            pieces.append([])
        else:
            pieces[-1].append(write)
    trace.unlink()
    return dict(zip(["boot", *names], pieces))


def functions(register, value):
    return {register // 4 * 10 + n: value >> 3 * n & 7 for n in range(10)}


def log_of(writes, path, pause_ns=0):
    """A line counts as driven once it is an output, and stays so: pull-ups hide nothing here."""
    events, levels, driven = [], 0, 0
    for register, value in writes:
        if register == GPSET0:
            levels |= value
        elif register == GPCLR0:
            levels &= ~value
        else:
            driven |= sum(1 << line for line, function in functions(register, value).items()
                          if function == OUTPUT and line < 32)
        events.append(EVENT.pack(WRITE_NS, Kind.GPIO, 0, 0, 0, struct.pack("<II", levels, driven)))
    events.append(EVENT.pack(pause_ns, Kind.TICK, 0, 0, 0, b""))
    path.write_bytes(HEADER.pack(len(events), 0) + b"".join(events))
    return Log(path, first=0)


@pytest.mark.parametrize("part", CHAINS)
def test_picture_then_darkness(runs, tmp_path, part):
    chain, writes = CHAINS[part], runs[f"{part} picture"]
    light = [led * LEVEL_STEP % 65536 / 65535 for led in range(leds(chain))]
    if part == "max6978":
        light = [round(value) for value in light]
    seen = log_of(writes, tmp_path / "log").replay(chain)
    assert seen["light"] == pytest.approx(light, abs=0.00002)
    assert seen["violations"] == 0, seen["last_violation"]
    # The kernel's driver moves one line a write, so these came from the mapping.
    assert any(register == GPCLR0 and value & (value - 1) for register, value in writes)

    seen = log_of(writes + runs[f"{part} dark"], tmp_path / "log", STOPPED_NS).replay(chain)
    assert not any(seen["light"])


@pytest.mark.parametrize("part", CHAINS)
def test_no_other_pin_is_touched(runs, part):
    booted = dict(runs["boot"])
    touched = set()
    for register, value in {*runs[f"{part} picture"], *runs[f"{part} dark"]}:
        if register < GPFSEL_END:
            before = functions(register, booted.get(register, 0))
            touched |= {line for line, _ in functions(register, value).items() - before.items()}
        else:
            assert register in (GPSET0, GPCLR0)
            touched |= {line for line in range(32) if value >> line & 1}
    assert touched == LINES[part]
