# SPDX-License-Identifier: MIT
import itertools

import pytest
from guest import Guest, GuestDaemon
from harness import BUILD, LEDSIGND

PROGRAMS = {"gpiod1": LEDSIGND, "gpiod2": BUILD / "tests/kernel/gpiod2/ledsignd"}
numbers = itertools.count()


@pytest.fixture(scope="session")
def guest(tmp_path_factory):
    booted = Guest(tmp_path_factory.mktemp("guest"))
    yield booted
    booted.close()


@pytest.fixture(params=PROGRAMS)
def program(request):
    """The daemon, as built with each version of libgpiod."""
    return PROGRAMS[request.param]


@pytest.fixture
def log(guest):
    return guest.power_cycle()


@pytest.fixture
def start(guest, program, log):
    """Starts daemons in the guest. Each that is left running must exit cleanly."""
    daemons = []

    def start_one(config, **options):
        folder = guest.folder / f"daemon{next(numbers)}"
        daemons.append(GuestDaemon(guest, program, folder, config, **options))
        return daemons[-1].start()

    yield start_one
    guest.set(stuck_i2c=0)
    statuses = [(daemon.end("TERM"), daemon.log) for daemon in daemons if daemon.process]
    assert all(status == 0 for status, _ in statuses), statuses


@pytest.fixture
def undo(guest):
    """Takes commands that put the guest right after the test."""
    commands = []
    yield commands.append
    for command in reversed(commands):
        guest.attempt(command)
