# SPDX-License-Identifier: MIT
"""soak.py SECONDS: runs a simulated sign under every load at once, and prints how it fared."""

import contextlib
import os
import random
import re
import socket
import statistics
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from busy import busy_tasks
from harness import BUILD, Daemon, eventually
from loads import Loads
from pictures import DISPLAYS, configuration, is_whole, torn_frame

WATCHDOG_S = 5  # as in the unit
IDLE_TIMEOUT_S = 30
GROWTH_LIMIT_KIB = 1024
LEAST_PICTURES = 10


class Vitals:
    """Watches the process from outside, and stands in for systemd's watchdog."""

    def __init__(self, folder):
        self.socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.socket.bind(f"{folder}/notify")
        self.env = {"NOTIFY_SOCKET": f"{folder}/notify", "WATCHDOG_USEC": f"{WATCHDOG_S}000000"}
        self.fed = time.monotonic()
        self.longest_fast_s = 0
        self.memory_kib = []
        self.proc = None
        threading.Thread(target=self.listen, daemon=True).start()

    def listen(self):
        while True:
            if self.socket.recv(4096) == b"WATCHDOG=1":
                self.fed = time.monotonic()

    def sample(self, _):
        self.longest_fast_s = max(self.longest_fast_s, time.monotonic() - self.fed)
        status = (self.proc / "status").read_text()
        self.memory_kib.append(int(re.search(r"RssAnon:\s*(\d+)", status)[1]))
        time.sleep(0.1)

    def descriptors(self):
        targets = []
        for link in (self.proc / "fd").iterdir():
            with contextlib.suppress(FileNotFoundError):
                targets.append(os.readlink(link))
        return targets

    def memory_by_quarter(self):
        count = len(self.memory_kib)
        return [statistics.median_low(self.memory_kib[count * n // 4:count * (n + 1) // 4])
                for n in range(4)]


def prove_that_tears_are_seen(loads):
    for name in DISPLAYS:
        loads.daemon.put_frame(torn_frame(name), display=name)
        eventually(lambda: not is_whole(name, loads.look(name)))
        loads.daemon.put_frame(bytes(len(torn_frame(name))), display=name)
        eventually(lambda: not any(loads.look(name)))


def run_together(rounds, seconds):
    """Repeats each in a thread, until the time is up or one of them raises."""
    deadline = time.monotonic() + seconds

    def repeat(one_round):
        nonlocal deadline
        seeded = random.Random(one_round.__name__)
        try:
            while time.monotonic() < deadline:
                one_round(seeded)
        finally:
            deadline = 0

    # Gently enough to leave the machine usable.
    with busy_tasks(prefix=("nice", "-n", "19")), ThreadPoolExecutor(len(rounds)) as pool:
        list(pool.map(repeat, rounds))


def judge(loads, vitals, before):
    """Yields each figure, and whether it passes."""
    memory = vitals.memory_by_quarter()
    gap_ms = loads.daemon.chain("ticker")["max_refresh_gap_ms"]
    for name, count in sorted(loads.counts.items()):
        yield f"{name}: {count}", True
    for name, pictures in loads.pictures.items():
        yield f"different pictures on {name}: {len(pictures)}", len(pictures) >= LEAST_PICTURES
    yield f"violations, watchdog trips and torn frames: {dict(loads.faults) or 0}", not loads.faults
    yield f"longest MAX6978 refresh gap: {gap_ms:.0f} ms", True
    yield (f"longest wait of systemd's watchdog: {vitals.longest_fast_s:.1f} s",
           vitals.longest_fast_s < WATCHDOG_S)
    yield (f"stalls of the event loop: {loads.daemon.log.count('stood still')}",
           "stood still" not in loads.daemon.log)
    # The first quarter is the allocator's warming up.
    yield f"memory by quarter, KiB: {memory}", memory[3] - memory[1] <= GROWTH_LIMIT_KIB
    with contextlib.suppress(AssertionError):
        eventually(lambda: len(vitals.descriptors()) <= len(before), timeout=2 * IDLE_TIMEOUT_S)
    after = vitals.descriptors()
    yield (f"descriptors at rest: {len(before)} before, {len(after)} after; "
           f"new: {sorted(set(after) - set(before))}", len(after) <= len(before))


def soak(daemon, vitals, seconds):
    loads = Loads(daemon)
    vitals.proc = Path(f"/proc/{daemon.process.pid}")
    prove_that_tears_are_seen(loads)
    # The first stream makes the daemon open a socket for the group of its sync address.
    loads.stream(random.Random(0))
    descriptors = vitals.descriptors()
    run_together([*loads.all(), vitals.sample], seconds)
    verdicts = list(judge(loads, vitals, descriptors))
    for figure, passed in verdicts:
        print("ok  " if passed else "FAIL", figure)
    daemon.stop()
    return all(passed for _, passed in verdicts)


def main(seconds):
    with tempfile.TemporaryDirectory() as folder:
        vitals = Vitals(folder)
        daemon = Daemon(folder, configuration(), env=vitals.env)
        try:
            return soak(daemon.start(), vitals, seconds)
        finally:
            if daemon.process:
                daemon.kill()
            (BUILD / "soak.log").write_text(daemon.log)
            print("The daemon's log is", BUILD / "soak.log")


if __name__ == "__main__":
    sys.exit(not main(int(sys.argv[1])))
