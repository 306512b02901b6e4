# SPDX-License-Identifier: MIT
"""However the daemon ends, the sign goes dark; while it runs, the watchdog never trips."""

import signal

import pytest
from boards import LAMPS, PANEL, SMBUS_LAMPS, TICKER, leds, put_random, sign_of, variant
from rig import Kind, poll

# With no watchdog, no OE and no way to turn all rows off, only the daemon can darken these.
CHAINS = (PANEL, variant(TICKER, {"oe": None}, part="max6977"), LAMPS, SMBUS_LAMPS)
FREEZER = "/run/freezer"


def expect_all(log, light, **options):
    for chain in CHAINS:
        log.expect_light(chain, [light] * leds(chain), **options)


def expect_darkness(log):
    # A stopped panel needs this long to show a row that was left on.
    log.from_now().wait(300)
    for chain in CHAINS:
        assert not any(log.replay(chain)["light"]), chain["id"]


@pytest.fixture
def lit(start, log):
    daemon = start(sign_of(*CHAINS))
    for chain in CHAINS:
        daemon.put_frame([255] * leds(chain), display=chain["id"])
    expect_all(log, 1)
    return daemon


@pytest.mark.parametrize("name, status", [("TERM", 0), ("ABRT", 128 + signal.SIGABRT)])
def test_dark_after_signal(lit, log, name, status):
    assert lit.end(name) == status
    expect_darkness(log)


def test_dark_after_a_fault_in_the_output_thread(guest, lit, log):
    # A signal sent to a thread's number goes to that thread, if it will take it.
    thread = guest.run(f"grep -lx output /proc/{lit.process}/task/*/comm").split("/")[-2]
    assert lit.end("SEGV", thread) == 128 + signal.SIGSEGV
    expect_darkness(log)


def test_dark_after_sigkill_and_blank(lit, log):
    lit.kill()
    log.from_now().wait(300)
    for chain in CHAINS[1:]:
        assert all(log.replay(chain)["light"])
    assert lit.blank() == (0, "")
    expect_darkness(log)


def test_dark_while_the_event_loop_is_frozen(guest, lit, log, undo):
    # Version 1 of the freezer takes single threads, and the main one has the process's number.
    guest.run(f"mkdir -p {FREEZER} && mount -t cgroup -o freezer none {FREEZER} && "
              f"mkdir -p {FREEZER}/loop && echo {lit.process} >{FREEZER}/loop/tasks")
    thaw = f"echo THAWED >{FREEZER}/loop/freezer.state"
    undo(f"{thaw}; umount {FREEZER}")
    guest.run(f"echo FROZEN >{FREEZER}/loop/freezer.state")
    frozen = log.from_now()
    frozen.wait(3000)
    expect_darkness(log)

    guest.run(thaw)
    expect_all(log, 1)
    assert "the event loop stood still" in lit.log


def test_max6978_refresh_beside_a_slow_panel_and_a_stuck_i2c_bus(guest, start, log):
    panel = variant(PANEL, {"rows": [22, 23, 24]}, scan=8)
    daemon = start(sign_of(panel, TICKER, LAMPS))
    log.expect_light(TICKER, put_random(daemon, TICKER, 1))
    guest.set(stuck_i2c=1)
    put_random(daemon, LAMPS, 1)
    put_random(daemon, panel, 1)
    poll(lambda: len(log.events(Kind.I2C_FAULT)) >= 3)

    seen = log.expect_light(TICKER, put_random(daemon, TICKER, 2))
    assert seen["watchdog_trips"] == 0
    assert 0 < seen["max_latch_gap_ms"] <= 250
    assert daemon.chain("ticker")["max_refresh_gap_ms"] > 0
    assert daemon.chain("lamps")["state"] != "ok"
    assert daemon.chain("panel")["gck_hz"] > 0

    guest.set(stuck_i2c=0)
    log.expect_light(LAMPS, put_random(daemon, LAMPS, 2))


def test_max6978_refresh_while_a_long_panel_is_taken_out(start, log):
    panel = variant(PANEL, {"rows": [22, 23, 24]}, scan=8, chips=32)
    daemon = start(sign_of(panel, TICKER))
    log.expect_light(TICKER, put_random(daemon, TICKER, 1))
    daemon.ok("PUT", "config", sign_of(TICKER))
    seen = log.expect_light(TICKER, put_random(daemon, TICKER, 2))
    assert 0 < seen["max_latch_gap_ms"] <= 250
