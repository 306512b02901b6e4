# SPDX-License-Identifier: MIT
"""What must hold while every CPU is busy."""

import random
import time

from busy import busy_tasks
from test_my9268 import wall_and_ticker

SECONDS = 4


def test_a_ticker_beside_the_largest_sign_keeps_its_refresh(start):
    daemon = start(wall_and_ticker())
    daemon.put_frame([255, 0] * 16, display="line")
    frames = [random.Random(seed).randbytes(256 * 256 * 3) for seed in range(2)]
    with busy_tasks():
        end = time.monotonic() + SECONDS
        while time.monotonic() < end:
            for frame in frames:
                daemon.put_frame(frame)

    gap_ms = daemon.chain("ticker")["max_refresh_gap_ms"]
    print(f"\nMAX6978 beside the largest sign, all CPUs loaded: longest gap {gap_ms:.0f} ms <= 250")
    assert 0 < gap_ms <= 250
    assert daemon.sim("ticker")["watchdog_trips"] == 0
    daemon.expect_light("ticker", [1, 0] * 16)
    daemon.expect_light("panel", [value / 255 for value in frames[-1]])
