# SPDX-License-Identifier: MIT
"""Art-Net and DDP through the real daemon."""

import json
import socket
import struct
import time

from packets import DDP_PUSH, DDP_QUERY, DDP_TIMECODE, Sender, art_dmx, art_poll, art_sync, ddp
from streams import expect_frame, expect_packets, streamed


def replies(sender):
    """All that has come back so far."""
    sender.socket.setblocking(False)
    found = []
    try:
        while True:
            found.append(sender.socket.recv(2000))
    except BlockingIOError:
        return found


def test_art_dmx_starts_at_universe_0_and_waits_for_a_broadcast_art_sync(start):
    daemon = start(streamed(6, artnet={"slots": 3}))
    sender = Sender(daemon, "artnet")
    sender.send(art_dmx(0, b"abc"), art_dmx(1, b"def"))
    expect_frame(daemon, b"abcdef", "artnet")

    sender.send_to("127.255.255.255", art_sync())
    sender.send(art_dmx(0, b"ABC"), art_dmx(1, b"DEF"))
    assert expect_packets(daemon, 5, "artnet")["frames"] == 1
    sender.send_to("127.255.255.255", art_sync())
    expect_frame(daemon, b"ABCDEF")


def test_art_net_merges_two_senders_and_refuses_a_third(start):
    daemon = start(streamed(2, artnet={}))
    for host, slots in [(1, [9, 1]), (2, [1, 9]), (3, [99, 99]), (1, [8, 1])]:
        Sender(daemon, "artnet", f"127.0.0.{host}").send(art_dmx(0, slots))
    expect_frame(daemon, [8, 9])
    assert expect_packets(daemon, 4, "artnet")["refused_packets"] == 1


def test_art_poll_replies_list_every_universe(start):
    daemon = start({**streamed(7, artnet={"universe": 0x10E, "slots": 1}), "name": "Platform 2"})
    sender = Sender(daemon, "artnet")
    sender.send(art_poll())
    universes = []
    for index in (1, 2, 3):
        reply = sender.socket.recv(2000)
        assert len(reply) == 239 and reply[:10] == b"Art-Net\0\0\x21" and reply[211] == index
        assert socket.inet_ntoa(reply[10:14]) == "127.0.0.1"
        assert reply[26:44].rstrip(b"\0") == b"Platform 2"
        universes += [reply[18] << 8 | reply[19] << 4 | low for low in reply[190:190 + reply[173]]]
    assert universes == list(range(0x10E, 0x115))


def test_replies_are_limited_in_rate(start):
    daemon = start(streamed(artnet={}, ddp={}))
    questions = {"artnet": art_poll(), "ddp": ddp(flags=DDP_QUERY, destination=251)}
    for protocol, question in questions.items():
        sender = Sender(daemon, protocol)
        sender.send(*[question] * 100)
        expect_packets(daemon, 100, protocol)
        assert 1 <= len(replies(sender)) <= 20


def test_ddp_status(start):
    daemon = start({**streamed(ddp={}), "name": 'Gleis "2"'})
    sender = Sender(daemon, "ddp")
    sender.send(ddp(flags=DDP_QUERY, destination=251))
    reply = sender.socket.recv(2000)
    assert struct.unpack(">BxxBIH", reply[:10]) == (0x45, 251, 0, len(reply) - 10)
    status = json.loads(reply[10:])["status"]
    assert (status["mod"], status["ver"]) == ('Gleis "2"', daemon.status()["version"])


def test_ddp_with_no_push_then_with_a_broadcast_one(start):
    daemon = start(streamed(6, ddp={"offset": 3000}))
    sender = Sender(daemon, "ddp")
    sender.send(ddp(b"..abc", 2998, 0, kind=0, sequence=1),
                ddp(b"def", 3003, 0, kind=0, sequence=1))
    expect_frame(daemon, b"abcdef", "ddp")

    sender.send(ddp(b"A", 3000, DDP_PUSH | DDP_TIMECODE, at=time.time() - 60),
                ddp(b"ABCDEF", 3000, 0))
    status = expect_packets(daemon, 4, "ddp")
    assert daemon.frame() == b"Abcdef"
    [source] = status["sources"]
    assert source["address"] == "127.0.0.1" and source["synchronized"]
    sender.send_to("127.255.255.255", ddp(kind=0x80))
    expect_frame(daemon, b"ABCDEF")


def test_a_ddp_push_waits_for_its_timecode(start):
    daemon = start(streamed(2, ddp={}))
    due = time.time() + 0.5
    Sender(daemon, "ddp").send(ddp(b"ab", flags=DDP_PUSH | DDP_TIMECODE, at=due))
    expect_frame(daemon, b"ab")
    assert time.time() >= due - 0.001


def test_both_time_out(start):
    brief = {"timeout_ms": 100}
    daemon = start(streamed(2, artnet={}, ddp={}, on_loss="blank",
                            settings={"artnet": brief, "ddp": brief}))
    for protocol, packet in [("artnet", art_dmx(0, b"ab")), ("ddp", ddp(b"ab"))]:
        sender = Sender(daemon, protocol)
        expect_frame(daemon, b"ab", protocol, send=lambda: sender.send(packet))
        expect_frame(daemon, b"\0\0", "none")
