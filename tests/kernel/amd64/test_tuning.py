# SPDX-License-Identifier: MIT
"""Isolating a core, as the manual says to."""

import pytest
from boards import PANEL, show_random, sign_of
from guest import Guest, GuestDaemon
from harness import LEDSIGND


@pytest.fixture
def tuned(tmp_path):
    guest = Guest(tmp_path, kernel_options="isolcpus=1 nohz_full=1 rcu_nocbs=1 irqaffinity=0")
    yield guest
    guest.close()


def test_the_output_thread_takes_the_isolated_core_and_rests_only_under_the_limit(tuned):
    daemon = GuestDaemon(tuned, LEDSIGND, tuned.folder / "daemon", sign_of(PANEL))
    for runtime_us, share in [(950000, 93), (-1, 100)]:
        tuned.run(f"echo {runtime_us} >/proc/sys/kernel/sched_rt_runtime_us")
        log = tuned.power_cycle()
        output = daemon.start().status()["output"]
        assert (output["realtime"], output["cpu"], output["cpu_limit_percent"]) == (True, 1, share)
        assert "isolated CPU 1" in output["message"]
        show_random(daemon, log, PANEL)
        daemon.stop()
