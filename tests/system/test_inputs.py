# SPDX-License-Identifier: MIT
"""What the protocols have in common: who shows, sockets, new configurations and floods."""

import copy
import json
import random
import re
import signal
import socket
import threading
from pathlib import Path

import pytest

from harness import eventually, free_udp_port, run
from packets import SacnSource, Sender, art_dmx, ddp, sacn_data
from streams import expect_frame, expect_packets, inputs, streamed


def test_who_shows_across_protocols_and_http(start):
    daemon = start(streamed(2, sacn={}, artnet={}, ddp={}, settings={
        "artnet": {"priority": 120}, "ddp": {"priority": 90}, "input": {"frame_deadline_ms": 10}}))
    Sender(daemon, "ddp").send(ddp(b"dd"))
    expect_frame(daemon, b"dd", "ddp")
    daemon.put_frame(b"hh")
    expect_frame(daemon, b"hh", "http")

    source = SacnSource(daemon)
    source.frame(b"ss")
    expect_frame(daemon, b"ss", "sacn")
    daemon.put_frame(b"HH")
    assert daemon.frame() == b"ss"
    source.terminate(1)
    expect_frame(daemon, b"HH", "http")

    Sender(daemon, "artnet").send(art_dmx(0, b"aa"))
    expect_frame(daemon, b"aa", "artnet")
    source.frame(b"SS", priority=121)
    expect_frame(daemon, b"SS", "sacn")
    daemon.put_frame(b"!!", "priority=200&ttl_ms=600000")
    assert daemon.frame() == b"!!"
    daemon.put_frame(b"!!", "priority=200&ttl_ms=50")
    expect_frame(daemon, b"SS", "sacn")


def test_the_allow_list(start):
    daemon = start(streamed(2, sacn={}, ddp={},
                            settings={"input": {"allow": ["fd00::/8", "127.0.1.0/24"]}}))
    SacnSource(daemon, "127.0.1.9").frame(b"ok")
    SacnSource(daemon, "127.0.2.9", priority=200).frame(b"no")
    Sender(daemon, "ddp").send(ddp(b"no"))
    assert expect_packets(daemon, 2)["denied_packets"] == 1
    assert expect_packets(daemon, 1, "ddp")["denied_packets"] == 1
    assert daemon.frame() == b"ok" and "127.0.2.9" in daemon.log


def test_only_protocols_in_use_have_a_socket(start):
    assert list(start(streamed(ddp={})).status()["inputs"]) == ["ddp"]


def test_a_port_in_use_is_an_error_even_if_its_owner_would_share(start):
    first = start(streamed(sacn={}))
    result = run("--simulate", "--listen", "127.0.0.1:0", "--config", first.config_path,
                 "--state-dir", first.folder / "second")
    assert result.returncode != 0
    assert f"UDP port {first.config['sacn']['port']}" in result.stderr
    assert "in use" in result.stderr


@pytest.mark.parametrize("display, settings, words", [
    ({"sacn": {"start": 511}}, {}, ["displays[0].sacn.start", "510"]),
    ({"sacn": {"universe": 63999, "slots": 16}}, {}, ["displays[0].sacn.universe", "63998"]),
    ({"artnet": {"universe": 32767, "slots": 16}}, {}, ["displays[0].artnet.universe", "32766"]),
    ({"sacn": {}}, {"sacn": {"listen": "127.0.0.1:5568"}}, ["sacn.listen", "no port"]),
    ({"artnet": {}}, {"artnet": {"listen": "::1"}}, ["artnet.listen", "IPv4"]),
    ({}, {"input": {"allow": ["10.0.0.0/8", "10.0.0.*"]}}, ["input.allow[1]", "10.0.0.0/24"]),
])
def test_a_wrong_setting_is_named(tmp_path, display, settings, words):
    path = tmp_path / "config.json"
    path.write_text(json.dumps(streamed(settings=settings, **display)))
    result = run("--check", "--config", path)
    assert result.returncode == 2
    assert all(word in result.stderr for word in words), result.stderr


def test_a_new_configuration_keeps_streams_and_a_refused_one_changes_nothing(start):
    daemon = start(streamed(2, sacn={}, ddp={}, on_loss="blank"))
    source = SacnSource(daemon)
    source.frame(b"abc")
    expect_frame(daemon, b"ab")

    config = copy.deepcopy(daemon.config)
    config["displays"][0]["sacn"] = {"start": 2}
    daemon.ok("PUT", "config", config)
    expect_frame(daemon, b"bc", "sacn")

    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as owner:
        owner.bind(("127.0.0.1", 0))
        moved = {**config, "sacn": {**config["sacn"], "port": free_udp_port()},
                 "ddp": {**config["ddp"], "port": owner.getsockname()[1]}}
        reply = daemon.request("PUT", "config", moved)
        assert reply.status >= 400 and "in use" in reply.json["detail"]
    source.frame(b"xyz")
    expect_frame(daemon, b"yz", "sacn")

    daemon.ok("PUT", "config", moved)
    daemon.config = moved
    SacnSource(daemon, priority=101).frame(b"123")
    expect_frame(daemon, b"23", "sacn")
    assert inputs(daemon)["packets"] == 3

    moved["displays"][0]["sacn"] = {"universe": 2}
    daemon.ok("PUT", "config", moved)
    expect_frame(daemon, b"\0\0", "none")


def test_bad_packets_are_counted_and_leave_the_picture_and_a_short_log(start):
    daemon = start(streamed(2, sacn={}, artnet={}, ddp={}))
    SacnSource(daemon).frame(b"ok")
    bad = {"sacn": [b"", sacn_data(1, b"no")[:-1], sacn_data(1, b"no", priority=201)],
           "artnet": [b"hello", art_dmx(0, b"nope")[:-2], art_dmx(0, bytes(514))],
           "ddp": [bytes(10), ddp(b"no")[:-1], ddp(bytes(20000))]}
    for protocol, packets in bad.items():
        sender, before = Sender(daemon, protocol), int(protocol == "sacn")
        for count in range(15, 301, 15):
            sender.send(*packets * 5)
            status = expect_packets(daemon, before + count, protocol)
        assert status["bad_packets"] == 300
        assert status["last_bad_packet"].startswith("from 127.0.0.1: it")
    assert daemon.frame() == b"ok"
    assert daemon.log.count("dropped a packet") <= 40


def test_what_the_kernel_drops_is_counted_with_a_cure(start):
    daemon = start(streamed(sacn={}))
    daemon.process.send_signal(signal.SIGSTOP)
    Sender(daemon, "sacn").send(*[sacn_data(1, bytes(512))] * 20000)
    daemon.process.send_signal(signal.SIGCONT)

    def check():
        status = inputs(daemon)
        assert status["kernel_drops"] > 0 and status["kernel_drops"] + status["packets"] == 20000
        return status
    assert re.search("rmem_max|frame rate", eventually(check)["warnings"][0])


def resident_kib(daemon):
    status = Path(f"/proc/{daemon.process.pid}/status").read_text()
    return int(re.search(r"RssAnon:\s*(\d+)", status)[1])


def test_a_flood_of_invented_sources_is_bounded_and_starves_nothing(start):
    daemon = start(streamed(sacn={"slots": 8}))
    chance = random.Random(2)
    sender, over = Sender(daemon, "sacn"), threading.Event()

    def invent():
        return sacn_data(chance.choice([1, 2, 3, 4, chance.randrange(1, 64000)]), bytes(512),
                         cid=chance.randbytes(16), sync=chance.randrange(64000))

    def flood():
        while not over.is_set():
            sender.send(*[invent() for _ in range(100)])

    before = resident_kib(daemon)
    thread = threading.Thread(target=flood)
    thread.start()
    try:
        expect_packets(daemon, 30000)
        source = SacnSource(daemon, priority=101)
        expect_frame(daemon, [7] * 32, send=lambda: source.frame([7] * 32, slots=8))
    finally:
        over.set()
        thread.join()

    status = inputs(daemon)
    assert [len(each["sources"]) for each in status["universes"]] == [8] * 4
    assert status["refused_packets"] > 10000 and len(status["unused_universes"]) == 32
    # 30,000 sources would take 50 MiB. The rest of the margin is for a sanitizer's quarantine.
    assert resident_kib(daemon) - before < 32 * 1024
    assert daemon.log.count("\n") < 50
    assert daemon.sim("ticker")["watchdog_trips"] == 0
