# SPDX-License-Identifier: MIT
"""Server-sent events."""

import base64
import itertools
import os
import socket
import time

from harness import PANEL, TICKER, eventually, sign
from web import Events, connect, descriptors, head, is_closed, loop_seconds, problem


def shows(channels):
    return lambda preview: base64.b64decode(preview["data"]) == bytes(channels)


def test_previews_come_from_the_models_and_only_on_change(start):
    daemon = start(sign(TICKER, width=16, height=2))
    events = Events(daemon)
    assert events.response.headers["Content-Type"] == "text/event-stream"
    assert next(iter(events))[0] == "status"
    first = events.next("preview")
    assert [first[key] for key in ("id", "width", "height", "colors")] == ["main", 16, 2, 1]

    daemon.put_frame([255] * 32)
    events.next("preview", shows([255] * 32))
    daemon.ok("PATCH", "chains/ticker/sim", {"open_leds": [0]})
    events.next("preview", shows([0] + [255] * 31))
    # A latecomer gets the picture although it does not change.
    Events(daemon).next("preview", shows([0] + [255] * 31))

    before, began = loop_seconds(daemon), time.monotonic()
    assert [name for name, _ in itertools.islice(events, 3)] == ["status"] * 3
    assert loop_seconds(daemon) - before < (time.monotonic() - began) / 4, "a waiting stream spins"


def test_previews_can_be_declined(start):
    daemon = start(sign(TICKER, width=32))
    events = Events(daemon, "previews=false")
    daemon.put_frame([255] * 32)
    assert [name for name, _ in itertools.islice(events, 2)] == ["status"] * 2
    problem(daemon.request("GET", "events?previews=maybe"), 400, "previews")


def test_a_stream_outlives_a_new_configuration(start):
    daemon = start(sign(TICKER, width=32))
    events = Events(daemon)
    daemon.ok("PUT", "config", sign(PANEL, width=8, height=8, id="other"))
    assert events.next("preview", lambda preview: preview["id"] == "other")["height"] == 8


def test_streams_are_limited_and_those_who_leave_are_noticed(start):
    daemon = start(sign(TICKER, width=32))
    before = descriptors(daemon)
    streams = [Events(daemon) for _ in range(32)]
    problem(daemon.request("GET", "events"), 503, "streams")
    daemon.put_frame([255] * 32)
    for stream in streams:
        stream.close()
    eventually(lambda: descriptors(daemon) <= before)
    Events(daemon).next("preview", shows([255] * 32))


def test_a_client_that_stops_reading_delays_nobody_and_is_dropped(start):
    config = sign({**PANEL, "chips": 96, "scan": 8}, width=128, height=96)
    config["chains"][0]["bus"] = {**PANEL["bus"], "rows": [22, 23, 24]}
    daemon = start({**config, "http": {"idle_timeout_s": 2}})
    stalled = connect(daemon)
    stalled.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
    stalled.sendall(head("GET", "events"))
    lively = Events(daemon)

    def dropped():
        daemon.put_frame(os.urandom(128 * 96))
        lively.next("preview")
        # The daemon's goodbye is stuck behind its data, but a closed socket resets a writer.
        try:
            stalled.send(b"\n")
        except OSError:
            return True
        return is_closed(stalled)
    eventually(dropped, 60)


def test_it_stops_cleanly_with_streams_open(start):
    daemon = start(sign(TICKER, width=32))
    streams = [Events(daemon) for _ in range(3)]
    for stream in streams:
        stream.next("preview")
    daemon.stop()
    eventually(lambda: all(is_closed(stream.connection) for stream in streams))
