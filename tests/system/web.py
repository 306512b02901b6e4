# SPDX-License-Identifier: MIT
"""HTTP clients that harness.Daemon.request is too well behaved to be."""

import http.client
import io
import json
import os
import socket
from pathlib import Path

from PIL import Image

from harness import Reply


def problem(reply, status, *words):
    """Checks that a reply is this problem, and that its detail has these words."""
    assert reply.status == status, reply.body
    assert reply.headers["Content-Type"] == "application/problem+json"
    assert reply.json["status"] == status
    for word in words:
        assert word in reply.json["detail"]
    return reply.json


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


def token_of(daemon, name="token"):
    return (daemon.state_dir / name).read_text().strip()


def head(method, path, headers=None):
    lines = [f"{method} /api/v1/{path} HTTP/1.1", "Host: localhost",
             *(f"{name}: {value}" for name, value in (headers or {}).items())]
    return ("\r\n".join(lines) + "\r\n\r\n").encode()


def connect(daemon, first_bytes=b"", source=None):
    connection = socket.create_connection((daemon.host, daemon.port), 30, source and (source, 0))
    connection.sendall(first_bytes)
    return connection


def read_reply(connection):
    response = http.client.HTTPResponse(connection)
    response.begin()
    return Reply(response)


def is_closed(connection):
    """Whether the daemon has hung up; it reads nothing, and does not wait."""
    established = 1
    return connection.getsockopt(socket.IPPROTO_TCP, socket.TCP_INFO, 1)[0] != established


def descriptors(daemon):
    return len(os.listdir(f"/proc/{daemon.process.pid}/fd"))


def loop_seconds(daemon):
    """The CPU time of the event loop's thread."""
    pid = daemon.process.pid
    fields = Path(f"/proc/{pid}/task/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def image_file(size, color, form="PNG", mode="L"):
    stream = io.BytesIO()
    Image.new(mode, size, color).save(stream, form)
    return stream.getvalue()


class Events:
    """A stream of server-sent events, which yields (name, value) until it ends."""

    def __init__(self, daemon, query="", headers=None):
        self.connection = connect(daemon, head("GET", f"events?{query}", headers))
        self.response = http.client.HTTPResponse(self.connection)
        self.response.begin()
        assert self.response.status == 200

    def __iter__(self):
        while name := self.response.readline():
            data = self.response.readline()
            assert name.startswith(b"event: ") and data.startswith(b"data: ")
            assert self.response.readline() == b"\n"
            yield name[7:-1].decode(), json.loads(data[6:])

    def next(self, wanted, check=lambda value: True, statuses=20):
        """Reads up to the next such event, but past no more than this many statuses."""
        for name, value in self:
            if name == wanted and check(value):
                return value
            statuses -= name == "status"
            assert statuses > 0, f"no such {wanted} came"
        raise AssertionError("the stream ended")

    def expect_end(self):
        assert all(count < 200 for count, _ in enumerate(self))

    def close(self):
        self.response.close()
        self.connection.close()
