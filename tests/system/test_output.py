# SPDX-License-Identifier: MIT
"""The output thread's rights, lost devices, and what the service manager hears."""

import os
import signal
import socket
import time
from pathlib import Path

from harness import LAMPS, PANEL, TICKER, eventually, sign

# Root's right to realtime comes from capabilities, anyone else's from the limits.
NO_RIGHTS = ["prlimit", "--rtprio=0", "--memlock=65536"] + (
    ["setpriv", "--bounding-set=-sys_nice,-ipc_lock"] if os.geteuid() == 0 else [])


def output_thread(daemon):
    tasks = Path(f"/proc/{daemon.process.pid}/task").iterdir()
    return next(int(task.name) for task in tasks if (task / "comm").read_text() == "output\n")


def test_status_tells_the_truth_about_the_thread(start):
    cpu = max(os.sched_getaffinity(0))
    daemon = start({**sign(PANEL, width=8), "output": {"cpu": cpu}})
    output, thread = daemon.status()["output"], output_thread(daemon)
    assert output["realtime"] == (os.sched_getscheduler(thread) == os.SCHED_FIFO)
    assert output["cpu"] == cpu and os.sched_getaffinity(thread) == {cpu}


def test_it_runs_without_rights_and_says_what_is_missing(start):
    daemon = start({**sign(TICKER, width=32), "output": {"cpu": 1023}}, prefix=NO_RIGHTS)
    output = daemon.status()["output"]
    assert not output["realtime"] and "cpu" not in output
    assert "LimitRTPRIO" in output["message"] and "CPU 1023" in output["message"]
    daemon.put_frame([255] * 32)
    daemon.expect_light("ticker", [1] * 32)


def test_a_frozen_daemon_trips_the_watchdog_and_recovers(start):
    daemon = start(sign(TICKER, width=32))
    daemon.put_frame([255] * 32)
    daemon.expect_light("ticker", [1] * 32)
    assert daemon.sim("ticker")["watchdog_trips"] == 0
    daemon.process.send_signal(signal.SIGSTOP)
    time.sleep(1.3)
    daemon.process.send_signal(signal.SIGCONT)
    eventually(lambda: daemon.sim("ticker")["watchdog_trips"] > 0)
    eventually(lambda: daemon.chain("ticker")["max_refresh_gap_ms"] > 1000)
    daemon.expect_light("ticker", [1] * 32)


def test_missing_devices_are_offline_and_logged_once(start):
    config = sign(TICKER, LAMPS, width=8)
    config["chains"][0]["bus"]["device"] = "/dev/gpiochip999"
    config["chains"][1]["bus"]["device"] = "/dev/i2c-999"
    daemon = start(config, arguments=["--listen", "127.0.0.1:0"])
    daemon.put_frame([255] * 8)
    eventually(lambda: daemon.status()["uptime_s"] >= 2)
    assert daemon.chain("ticker")["state"] == daemon.chain("lamps")["state"] == "offline"
    assert "/dev/i2c-999" in daemon.chain("lamps")["detail"]
    assert daemon.log.count("is offline") == 2
    assert daemon.request("GET", "/healthz").status == 503


def test_no_terminal_suspends_a_real_sign_and_no_signal_ends_it_unnoticed(start):
    config = sign(TICKER, width=8)
    config["chains"][0]["bus"]["device"] = "/dev/gpiochip999"
    daemon = start(config, arguments=["--listen", "127.0.0.1:0"])
    lines = Path(f"/proc/{daemon.process.pid}/status").read_text().splitlines()
    fields = dict(line.split(":", 1) for line in lines)
    handled = int(fields["SigIgn"], 16) | int(fields["SigCgt"], 16)
    for name in "TSTP TTOU QUIT ABRT SEGV ALRM VTALRM IO PWR".split():
        assert handled >> (signal.Signals["SIG" + name] - 1) & 1, name


def test_the_service_manager_hears_of_each_stage(start, tmp_path):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(str(tmp_path / "notify"))
        manager.settimeout(20)

        def hear(text):
            while text not in manager.recv(1024).decode():
                pass

        daemon = start(sign(TICKER, width=8), env={
            "NOTIFY_SOCKET": str(tmp_path / "notify"), "WATCHDOG_USEC": "4000000",
            "JOURNAL_STREAM": "0:0"})
        hear("READY=1")
        hear("STATUS=Chains: 1 ok")
        hear("WATCHDOG=1")
        daemon.process.send_signal(signal.SIGHUP)
        hear("RELOADING=1")
        hear("READY=1")
        daemon.stop()
        hear("STOPPING=1")
    assert all(line[0] == "<" and line[2] == ">" for line in daemon.log.splitlines())


def test_a_flapping_source_costs_a_bounded_log(start):
    daemon = start(sign(TICKER, width=8))
    for _ in range(100):
        daemon.put_frame([255] * 8)
        daemon.ok("DELETE", "displays/main/frame")
    assert 10 <= daemon.log.count("has source") <= 40
