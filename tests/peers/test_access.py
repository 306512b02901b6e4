# SPDX-License-Identifier: MIT
"""Access from addresses other than loopback, in a network namespace with no way out."""

import json
import re
import socket
import subprocess
from pathlib import Path

from harness import TICKER, Daemon, sign
from web import token_of

V4, V6 = "192.0.2.1", "[2001:db8::1]"
NAMESPACE = ["unshare", "-rn", "sh", "-ec",
             f"ip link set lo up; ip address add {V4}/32 dev lo;"
             f'ip address add {V6[1:-1]}/128 dev lo nodad; exec "$@"', "sh"]
OPTIONS = {"prefix": NAMESPACE, "arguments": ["--simulate"]}


def configured(**http):
    return {**sign(TICKER, width=32), "http": http}


def curl(daemon, host, path="/api/v1/status", *arguments, token=None):
    """The HTTP status, or 0 for no connection."""
    header = ["-H", f"Authorization: Bearer {token}"] if token else []
    return int(subprocess.run(
        ["nsenter", "-t", str(daemon.process.pid), "-U", "-n", "--preserve-credentials",
         "curl", "-sg", "--noproxy", "*", "-o", "/dev/null", "-w", "%{http_code}", *header,
         *arguments, f"http://{host}:{daemon.port}{path}"], capture_output=True).stdout)


def test_other_addresses_need_the_token_and_loopback_does_not(start):
    daemon = start(configured(listen="[::]:8080"), **OPTIONS)
    token = token_of(daemon)
    for host in V4, V6:
        for path in "/api/v1/status", "/metrics":
            assert curl(daemon, host, path) == 401
            assert curl(daemon, host, path, token=token) == 200
        assert curl(daemon, host, "/") == curl(daemon, host, "/healthz") == 200
    for claim in "Host: localhost", "X-Forwarded-For: 127.0.0.1":
        assert curl(daemon, V4, "/api/v1/status", "-H", claim) == 401
    assert curl(daemon, "127.0.0.1") == curl(daemon, "[::1]") == 200
    assert str(daemon.state_dir / "token") in daemon.log and token not in daemon.log


def test_turning_the_token_off_is_loud_and_still_keeps_foreign_pages_out(start):
    daemon = start(configured(listen="0.0.0.0:8080", require_token="never"), **OPTIONS)
    assert "require_token" in daemon.log
    assert curl(daemon, V4) == 200
    for header, status in [(f"Host: {socket.gethostname()}.local:8080", 200),
                           (f"Origin: http://{V4}:8080", 200),
                           ("Origin: http://192.0.2.2:8080", 403), ("Host: other.example", 403)]:
        assert curl(daemon, V4, "/api/v1/status", "-H", header) == status


def test_it_opens_to_the_network_on_the_same_port_and_closes_again(start):
    daemon = start(configured(), **OPTIONS)
    assert daemon.url == "http://127.0.0.1:8080"

    def move(listen):
        return curl(daemon, "127.0.0.1", "/api/v1/config", "-X", "PUT",
                    "-d", json.dumps(configured(listen=listen)))

    assert curl(daemon, V4) == 0
    assert (move("0.0.0.0:8080"), curl(daemon, V4)) == (200, 401)
    assert (move("192.0.2.99:8080"), curl(daemon, V4)) == (422, 401)
    assert (move("127.0.0.1:8080"), curl(daemon, V4), curl(daemon, "127.0.0.1")) == (200, 0, 200)


def test_with_no_state_folder_the_token_is_in_a_private_temporary_one(tmp_path):
    daemon = Daemon(tmp_path, configured(listen="0.0.0.0:8080"), env={"TMPDIR": str(tmp_path)},
                    **OPTIONS)
    at = daemon.command.index("--state-dir")
    del daemon.command[at:at + 2]
    daemon.start()
    try:
        path = Path(re.search(r"token is in (\S+)", daemon.log)[1])
        assert path.parent.parent == tmp_path and path.parent.stat().st_mode & 0o777 == 0o700
        assert curl(daemon, V4) == 401
        assert curl(daemon, V4, token=path.read_text().strip()) == 200
    finally:
        daemon.stop()
    assert not path.parent.exists()
