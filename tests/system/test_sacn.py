# SPDX-License-Identifier: MIT
"""E1.31 through the real daemon. The rules' finer points are in tests/unit/proto."""

import random
import signal
import time
import uuid

import pytest

from harness import LAMPS, PANEL, TICKER, eventually, sign
from packets import PREVIEW, SacnSource, Sender, sacn_data, sacn_discovery, sacn_group, sacn_sync
from streams import PATIENT, expect_frame, expect_packets, inputs, streamed


def test_a_frame_over_several_universes_lights_every_kind_of_chip(start):
    config = sign(PANEL, TICKER, LAMPS, width=130, sacn={"universe": 7, "start": 11, "slots": 60})
    daemon = start({**config, "sacn": PATIENT})
    frame = random.Random(1).randbytes(130)
    SacnSource(daemon).frame(b"\xff" * 10 + frame, universe=7, slots=60)

    expect_frame(daemon, frame, "sacn")
    daemon.expect_light("panel", [value / 255 for value in frame[:64]])
    daemon.expect_light("ticker", [value >= 128 for value in frame[64:96]])
    daemon.expect_light("lamps", [round(value / 255 * 16) / 16 for value in frame[96:]])


def test_the_defaults_are_510_slots_from_universe_1(start):
    daemon = start(streamed(512, sacn={}))
    source = SacnSource(daemon)
    source.data(1, b"\1" * 510 + b"\xff\xff")
    source.data(2, b"\2" * 512)
    expect_frame(daemon, b"\1" * 510 + b"\2\2")


def test_61_multicast_universes_arrive_in_order_with_their_sync(start):
    daemon = start(streamed(61, sacn={"slots": 1}))
    sender = Sender(daemon, "sacn")

    def send_frame(level):
        for universe in range(1, 62):
            sender.send_to(sacn_group(universe), sacn_data(universe, [level], level, sync=900))

    send_frame(1)
    expect_frame(daemon, [1] * 61)

    # All of this waits in 62 sockets, and the last frame has no sync packet.
    daemon.process.send_signal(signal.SIGSTOP)
    for level in (2, 3):
        send_frame(level)
        sender.send_to(sacn_group(900), sacn_sync(900, level))
    send_frame(4)
    daemon.process.send_signal(signal.SIGCONT)
    assert expect_packets(daemon, 4 * 61 + 2)["frames"] == 3
    assert daemon.frame() == bytes([3] * 61)


def test_the_address_is_logged_only_after_the_groups_are_joined(start):
    # No link has this address, so the attempt to join leaves a line in the log and joins nothing.
    daemon = start(streamed(sacn={}, settings={"sacn": {"listen": "203.0.113.77"}}))
    assert daemon.log.index("no link has the address") < daemon.log.index("listening on")


def test_frames_are_counted_once_however_many_packets_they_have(start):
    daemon = start(streamed(sacn={"slots": 4}))
    source = SacnSource(daemon)
    for level in range(10):
        source.frame([level] * 32, slots=4)
    assert expect_packets(daemon, 80)["frames"] == 10


def test_a_universe_that_never_comes_stalls_nothing(start):
    daemon = start(streamed(sacn={"slots": 16}, settings={"input": {"frame_deadline_ms": 10}}))
    SacnSource(daemon).data(2, [9] * 16)
    expect_frame(daemon, [0] * 16 + [9] * 16)


def test_priority_termination_and_the_list_of_sources(start):
    daemon = start(streamed(sacn={}, on_loss="blank",
                            settings={"input": {"frame_deadline_ms": 10}}))
    cid = uuid.uuid4()
    low = SacnSource(daemon, name=b"B\xfchne\n<b>")
    high = SacnSource(daemon, "127.0.0.2", name="Bühne", priority=150, cid=cid.bytes)
    high.frame([2] * 32)
    low.frame([200] * 32)
    high.sequences[1] += 3
    high.frame([2] * 32)
    high.sequences[1] -= 2
    high.frame([77] * 32)
    SacnSource(daemon, priority=200, options=PREVIEW).frame([99] * 32)

    status = expect_packets(daemon, 5)
    assert daemon.frame() == bytes([2] * 32)
    first, second = status["universes"][0]["sources"]
    assert first == {**first, "name": "Bühne", "address": "127.0.0.2", "cid": str(cid),
                     "priority": 150, "active": True, "lost_packets": 3, "late_packets": 1}
    assert second == {**second, "name": "B?hne?<b>", "priority": 100, "active": False}

    high.terminate(1)
    expect_frame(daemon, [200] * 32, "sacn")
    low.terminate(1)
    expect_frame(daemon, [0] * 32, "none")


@pytest.mark.parametrize("merge, expected", [("highest", [9, 9]), ("first", [9, 1])])
def test_a_tie(start, merge, expected):
    daemon = start(streamed(2, sacn={}, settings={"sacn": {"merge": merge}}))
    first = SacnSource(daemon)
    first.frame([0, 0])
    SacnSource(daemon).frame([1, 9])
    first.frame([9, 1])
    expect_frame(daemon, expected)


def test_per_address_priority(start):
    daemon = start(streamed(2, sacn={}))
    overlay = SacnSource(daemon)
    SacnSource(daemon).frame([9, 9])
    overlay.data(1, [0, 150], start_code=0xDD)
    overlay.frame([200, 1])
    expect_frame(daemon, [9, 1])


@pytest.mark.parametrize("on_loss, after", [("blank", 0), ("hold", 9)])
def test_loss_after_two_and_a_half_seconds(start, on_loss, after):
    daemon = start(sign(TICKER, width=32, sacn={}, on_loss=on_loss))
    sent = time.monotonic()
    SacnSource(daemon).frame([9] * 32)
    eventually(lambda: inputs(daemon)["source_timeouts"] == 1)
    assert time.monotonic() - sent >= 2.5
    expect_frame(daemon, [after] * 32, "none")


def test_strict_sync_holds_data_that_names_no_address_for_the_sync_universe(start):
    daemon = start(streamed(sacn={}, settings={"sacn": {"sync": "strict", "sync_universe": 50}}))
    source = SacnSource(daemon)
    source.sync(50)
    source.frame([1] * 32)
    status = expect_packets(daemon, 2)
    assert status["frames"] == 0 and status["universes"][0]["sources"][0]["synchronized"]
    source.sync(50)
    expect_frame(daemon, [1] * 32)


def test_universes_that_no_display_uses_are_listed(start):
    daemon = start(streamed(sacn={}))
    sender = Sender(daemon, "sacn")
    sender.send(sacn_data(2, [1], name="wrong"))
    sender.send_to(sacn_group(64214), sacn_discovery([1, 300]))
    assert expect_packets(daemon, 2)["unused_universes"] == [
        {"universe": 2, "name": "wrong", "address": "127.0.0.1"},
        {"universe": 300, "name": "desk", "address": "127.0.0.1"}]
