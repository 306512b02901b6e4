# SPDX-License-Identifier: MIT
"""Saving to a disk that is really full or read-only: a small tmpfs in a mount namespace."""

import json
import shlex
from pathlib import Path

import pytest
from harness import LAMPS, TICKER, Daemon, sign

OLD = sign(TICKER, width=32)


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
        reply = daemon.request("PUT", "config", sign(LAMPS, width=34))
        assert reply.status >= 500
        assert cause in reply.json["detail"]
        assert daemon.ok("GET", "config").json == OLD
        daemon.put_frame([255] * 32)
        daemon.expect_light("ticker", [1] * 32)

        inside = Path(f"/proc/{daemon.process.pid}/cwd")
        assert json.loads((inside / "config.json").read_bytes()) == OLD
        assert {path.name for path in inside.iterdir()} <= {
            "config.json", "config.json.last-good", "filler"}
    finally:
        daemon.stop()
