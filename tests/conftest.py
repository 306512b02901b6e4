# SPDX-License-Identifier: MIT
import pytest

pytest.register_assert_rewrite("harness")


@pytest.fixture
def start(tmp_path):
    """Starts daemons as harness.Daemon does. Each that is left running must exit cleanly."""
    from harness import Daemon
    daemons = []

    def start_one(config, **options):
        daemons.append(Daemon(tmp_path / f"daemon{len(daemons)}", config, **options))
        return daemons[-1].start()

    yield start_one
    try:
        for daemon in daemons:
            if daemon.process:
                daemon.stop()
    finally:
        for daemon in daemons:
            if daemon.process:
                daemon.kill()
