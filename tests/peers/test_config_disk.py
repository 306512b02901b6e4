# SPDX-License-Identifier: MIT
"""Saving to a disk that is really full or read-only (a tmpfs in a mount namespace), or failing."""

import json
import shlex
from pathlib import Path

import pytest
from harness import LAMPS, TICKER, Daemon, sign
from packets import SacnSource

OLD = {**sign(TICKER, width=32, sacn={}, on_loss="blank"), "sacn": {"timeout_ms": 60000}}
NEW = sign(LAMPS, width=34)


@pytest.mark.parametrize("spoil, cause", [
    ("! cat /dev/zero >filler", "the disk is full"),
    ('mount -o remount,ro "$PWD"', "the disk is read-only"),
    ("mount --bind config.json config.json", "not a mount point"),
])
def test_a_spoilt_disk_gives_a_clear_error_and_keeps_the_old_file(tmp_path, spoil, cause):
    disk = tmp_path / "disk"
    disk.mkdir()
    script = (f"mount -t tmpfs -o size=64k tmpfs {shlex.quote(str(disk))} && "
              f'cd {shlex.quote(str(disk))} && cp ../config.json . && {spoil} && exec "$@"')
    daemon = Daemon(tmp_path, OLD, prefix=["unshare", "-rm", "sh", "-c", script, "sh"])
    daemon.command[-1] = str(disk / "config.json")
    try:
        daemon.start()
        SacnSource(daemon).data(1, [255] * 32)
        daemon.expect_light("ticker", [1] * 32)
        before = daemon.ok("GET", "config").json
        reply = daemon.request("PUT", "config", NEW)
        assert reply.status >= 500
        assert cause in reply.json["detail"]
        assert daemon.ok("GET", "config").json == before
        assert daemon.display()["source"]["kind"] == "sacn"
        daemon.expect_light("ticker", [1] * 32)

        inside = Path(f"/proc/{daemon.process.pid}/cwd")
        assert json.loads((inside / "config.json").read_bytes()) == before
        assert {path.name for path in inside.iterdir()} <= {
            "config.json", "config.json.last-good", "filler"}
    finally:
        daemon.stop()


def test_a_disk_that_fails_at_the_last_step_brings_the_old_configuration_back(tmp_path):
    daemon = Daemon(tmp_path, OLD, prefix=[
        "strace", "--daemonize", "--follow-forks", "--seccomp-bpf", "--output=/dev/null",
        "--trace=fsync", "--inject=fsync:error=EIO"])
    try:
        daemon.start()
        before = daemon.config_path.read_bytes()
        reply = daemon.request("PUT", "config", NEW)
        assert reply.status == 500
        assert "Input/output error" in reply.json["detail"]
        assert daemon.config_path.read_bytes() == before
        assert daemon.ok("GET", "config").json == json.loads(before)
        SacnSource(daemon).data(1, [255] * 32)
        daemon.expect_light("ticker", [1] * 32)
    finally:
        daemon.stop()
