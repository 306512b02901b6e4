# SPDX-License-Identifier: MIT
"""Reads a log of module/event.h, and replays it into the chip models."""

import enum
import json
import struct
import subprocess
import time
from collections import namedtuple

from harness import BUILD, eventually

HEADER = struct.Struct("<QQ")
EVENT = struct.Struct("<IBBBB8s")
Kind = enum.IntEnum(
    "Kind", "TICK GPIO SPI SPI_MESSAGE SPI_FAULT I2C_WRITE I2C_FAULT I2C_UNPLUGGED PWM", start=0)
Event = namedtuple("Event", "ms unit address reg data words")


def poll(check):
    """Like eventually(), but patient enough for an emulator, and leaving it the CPU."""
    def paced():
        time.sleep(0.05)
        return check()
    return eventually(paced, timeout=120)


class Log:
    """The events from first on; by default, those that are still to come."""

    def __init__(self, path, first=None):
        self.path = path
        self.first = self.count() if first is None else first

    def count(self):
        with self.path.open("rb") as file:
            count, dropped = HEADER.unpack(file.read(HEADER.size))
        assert not dropped, "the log is full"
        return count

    def from_now(self):
        return Log(self.path)

    def records(self):
        size = (self.count() - self.first) * EVENT.size
        with self.path.open("rb") as file:
            file.seek(HEADER.size + self.first * EVENT.size)
            return file.read(size)

    def events(self, kind):
        events, ns = [], 0
        for delay_ns, tag, address, reg, length, data in EVENT.iter_unpack(self.records()):
            ns += delay_ns
            if tag & 15 == kind:
                events.append(Event(ns / 1e6, tag >> 4, address, reg, data[:length],
                                    struct.unpack("<II", data)))
        return events

    def wait(self, ms):
        """Returns once the log is this long, by its own clock."""
        def delays():
            return memoryview(self.records()).cast("I")[::EVENT.size // 4]
        poll(lambda: sum(delays()) >= ms * 1e6)

    def replay(self, chain):
        """What the models of this chain, given as in a configuration, make of the events."""
        config = json.dumps({"version": 1, "chains": [chain], "displays": []})
        result = subprocess.run([BUILD / "tests/kernel/replay", config, self.path, str(self.first)],
                                capture_output=True, text=True)
        assert result.returncode == 0, result.stderr
        return json.loads(result.stdout)

    def expect_light(self, chain, expected, tolerance=0.002, violations=0):
        """Waits until the models give this light, with no more violations than those allowed."""
        def check():
            seen = self.replay(chain)
            assert len(seen["light"]) == len(expected)
            assert all(abs(a - b) <= tolerance for a, b in zip(seen["light"], expected)), \
                (seen, expected)
            return seen
        seen = poll(check)
        assert seen["violations"] <= violations, seen["last_violation"]
        return seen
