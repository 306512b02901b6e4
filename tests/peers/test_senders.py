# SPDX-License-Identifier: MIT
"""Other people's senders drive the daemon, across a link."""

import json
import random

import pytest

from harness import BUILD, LAMPS, PANEL, TICKER, eventually, sign
from namespaces import pair
from ola import olad
from streams import PATIENT, expect_frame, inputs, streamed


def assert_clean(daemon, protocol):
    status = inputs(daemon, protocol)
    assert (status["bad_packets"], status["lost_packets"], status["late_packets"]) == (0, 0, 0)


@pytest.mark.parametrize("revision", ["0.46", "0.2"])
def test_ola_e131_lights_every_kind_of_chip(start, revision):
    desk, board = pair()
    max6965 = {"id": "more", "part": "max6965",
               "bus": {"type": "i2c", "device": "/dev/i2c-2", "addresses": ["0x20"]}}
    config = sign(PANEL, TICKER, LAMPS, max6965, width=139, sacn={"slots": 100})
    daemon = board.start(start, {**config, "sacn": PATIENT})
    frame = random.Random(3).randbytes(139)

    with olad(desk, "e131", ip="10.77.0.1", input_ports=0, output_ports=2,
              revision=revision) as ola:
        for port, slots in enumerate([frame[:100], frame[100:]]):
            ola.run("ola_patch", "-d", 1, "-p", port, "-u", port + 1)
            ola.send(port + 1, slots)
        expect_frame(daemon, frame, "sacn")
        daemon.expect_light("panel", [value / 255 for value in frame[:64]])
        daemon.expect_light("ticker", [value >= 128 for value in frame[64:96]])
        daemon.expect_light("lamps", [round(value / 255 * 16) / 16 for value in frame[96:130]])
        daemon.expect_light("more", [round(value / 255 * 16) / 16 for value in frame[130:]])
        assert "OLA" in inputs(daemon)["universes"][0]["sources"][0]["name"]

        if revision != "0.2":  # the draft has no termination
            for port in (0, 1):
                ola.run("ola_patch", "-d", 1, "-p", port, "-r")
            eventually(lambda: daemon.display()["source"]["kind"] == "none")
    assert_clean(daemon, "sacn")


@pytest.mark.parametrize("always_broadcast", ["true", "false"])
def test_ola_art_net(start, always_broadcast):
    """Unless it broadcasts, OLA sends only to a node that has answered its poll."""
    desk, board = pair()
    daemon = board.start(start, streamed(3, artnet={"universe": 0x105}))
    with olad(desk, "artnet", ip="10.77.0.1", net=1, always_broadcast=always_broadcast) as ola:
        ola.run("ola_patch", "-d", 1, "-p", 0, "-u", 5)
        expect_frame(daemon, [255, 128, 1], "artnet", send=lambda: ola.send(5, [255, 128, 1]))
    assert inputs(daemon, "artnet")["bad_packets"] == 0


def npm_send(desk, options, **packet):
    desk.run("node", "-e", f"""
        const sender = new (require("sacn").Sender)({json.dumps(options)});
        sender.send({json.dumps(packet)}).then(() => sender.close());
        """, cwd=BUILD / "peers")


@pytest.mark.parametrize("options", [{}, {"useUnicastDestination": "10.77.0.2"}])
def test_npm_sacn(start, options):
    desk, board = pair()
    daemon = board.start(start, streamed(3, sacn={"universe": 3}))
    npm_send(desk, {"universe": 3, **options}, payload={1: 255, 2: 128, 3: 1},
             useRawDmxValues=True, priority=150, sourceName="node")
    expect_frame(daemon, [255, 128, 1], "sacn")
    source = inputs(daemon)["universes"][0]["sources"][0]
    assert (source["name"], source["address"], source["priority"]) == ("node", "10.77.0.1", 150)
    assert_clean(daemon, "sacn")

    # It shifts every later field for a name that is not ASCII.
    npm_send(desk, {"universe": 3, **options}, payload={1: 9}, sourceName="Bühne")
    eventually(lambda: inputs(daemon)["bad_packets"] == 1)
    assert daemon.frame() == bytes([255, 128, 1])
