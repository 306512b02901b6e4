# SPDX-License-Identifier: MIT
"""Competition for the CPUs."""

import contextlib
import os
import subprocess

CPUS = len(os.sched_getaffinity(0))


@contextlib.contextmanager
def busy_tasks(count: int = CPUS, prefix: tuple[str, ...] = ()):
    """Each spins under the prefix, such as nice, and dies with a caller that is killed."""
    command = ["setpriv", "--pdeathsig=KILL", *prefix, "sh", "-c", "while :; do :; done"]
    tasks = [subprocess.Popen(command) for _ in range(count)]
    try:
        yield
        assert all(task.poll() is None for task in tasks)
    finally:
        for task in tasks:
            task.kill()
            task.wait()
