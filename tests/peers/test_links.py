# SPDX-License-Identifier: MIT
"""Multicast, broadcast and IPv6 on real links, which come and go."""

import itertools
import socket

import pytest

from harness import eventually
from namespaces import Namespace, cable, pair
from packets import art_dmx, art_poll, ddp, sacn_data, sacn_group, sacn_sync
from streams import expect_frame, expect_packets, inputs, streamed

SACN, ARTNET, DDP = 5568, 6454, 4048
sequence = itertools.count()


def expect_multicast(daemon, desk, level, universes=1, family=socket.AF_INET):
    """Sends a level to one slot of each universe, until they all show it."""
    with desk.socket(family) as sender:
        def send():
            number = next(sequence)
            for universe in range(1, universes + 1):
                sender.sendto(sacn_data(universe, [level], number),
                              (sacn_group(universe, family), SACN))
        expect_frame(daemon, [level] * universes, send=send)


@pytest.mark.parametrize("listen, families", [
    ("", [socket.AF_INET, socket.AF_INET6]),
    ("10.77.0.2", [socket.AF_INET]),
    ("fd77::2", [socket.AF_INET6]),
])
def test_512_multicast_universes_with_default_limits(start, listen, families):
    desk, board = pair()
    assert board.run("cat", "/proc/sys/net/ipv4/igmp_max_memberships") == "20\n"
    config = streamed(512, sacn={"slots": 1}, settings={"sacn": {"listen": listen}})
    daemon = board.adopt(board.call(start, config, loopback=False,
                                    prefix=["prlimit", "--nofile=1024"]))
    for level, family in enumerate(families, 1):
        expect_multicast(daemon, desk, level, 512, family)
    assert not any("join" in warning for warning in inputs(daemon)["warnings"])


def test_ipv6_unicast(start):
    desk, board = pair()
    daemon = board.start(start, streamed(1, sacn={}, ddp={}, settings={"ddp": {"priority": 101}}))
    with desk.socket(socket.AF_INET6) as sender:
        sender.sendto(sacn_data(1, b"s"), ("fd77::2", SACN))
        expect_frame(daemon, b"s", "sacn")
        sender.sendto(ddp(b"d"), ("fd77::2", DDP))
        expect_frame(daemon, b"d", "ddp")
    assert inputs(daemon)["universes"][0]["sources"][0]["address"] == "fd77::1"


@pytest.mark.parametrize("settings", [{}, {"interface": "eth0"}, {"listen": "10.77.0.2"}])
def test_multicast_follows_a_link_that_is_late_goes_down_and_is_replaced(start, settings):
    desk, board = Namespace(), Namespace()
    daemon = board.start(start, streamed(1, sacn={}, settings={"sacn": settings}))
    warnings = inputs(daemon)["warnings"]
    assert len(warnings) == len(settings)
    assert all(each in warnings[0] for each in settings.values())

    cable(desk, board)
    expect_multicast(daemon, desk, 1)
    assert inputs(daemon)["warnings"] == []

    board.ip("link set eth0 down")
    board.bring_up("eth0", 2)
    expect_multicast(daemon, desk, 2)

    board.ip("link delete eth0")
    cable(desk, board)
    expect_multicast(daemon, desk, 3)


@pytest.mark.parametrize("settings, joined", [
    ({}, {"lo", "eth0"}), ({"interface": "eth0"}, {"eth0"}), ({"listen": "10.77.0.2"}, {"eth0"}),
    ({"listen": "127.0.0.1", "interface": "eth0"}, {"lo"}),
])
def test_groups_are_joined_only_where_they_should_be(start, settings, joined):
    _, board = pair()
    board.start(start, streamed(sacn={}, settings={"sacn": settings}))
    assert {link for link in ("lo", "eth0") if "239.255.0.1" in board.ip(f"maddress show {link}")} \
        == joined


def test_the_demo_hears_nothing_from_the_link(start):
    desk, board = pair()
    daemon = board.start(start, None)
    assert "239.255" not in board.ip("maddress show eth0")
    with desk.socket() as outsider, board.socket() as insider:
        for protocol, status in daemon.status()["inputs"].items():
            for address in ("10.77.0.2", "10.77.0.255", sacn_group(1)):
                outsider.sendto(b"outside", (address, status["port"]))
            insider.sendto(b"inside", ("127.0.0.1", status["port"]))
            assert expect_packets(daemon, 1, protocol)["packets"] == 1


def test_listen_can_widen_and_narrow_on_the_same_port(start):
    desk, board = pair()
    daemon = board.start(start, streamed(1, sacn={}, settings={"sacn": {"listen": "127.0.0.1"}}))
    for level, listen in enumerate(["", "10.77.0.2", "0.0.0.0"], 1):
        daemon.config["sacn"]["listen"] = listen
        daemon.ok("PUT", "config", daemon.config)
        expect_multicast(daemon, desk, level)


@pytest.mark.parametrize("listen", ["", "10.77.0.2"])
def test_art_net_by_broadcast(start, listen):
    desk, board = pair()
    desk.ip("route add default dev eth0")
    daemon = board.start(start, streamed(1, artnet={}, settings={"artnet": {"listen": listen}}))
    with desk.socket() as console:
        console.bind(("10.77.0.1", ARTNET))
        console.sendto(art_dmx(0, b"a"), ("255.255.255.255", ARTNET))
        expect_frame(daemon, b"a")
        console.sendto(art_poll(), ("10.77.0.255", ARTNET))
        reply = console.recv(1000)
    assert socket.inet_ntoa(reply[10:14]) == "10.77.0.2"
    assert reply[201:207].hex(":") in board.ip("link show eth0")


def test_three_daemons_make_one_wall(start):
    desk, boards = Namespace(), [Namespace() for _ in range(3)]
    desk.ip("link add switch type bridge mcast_snooping 0")
    desk.bring_up("switch", 1)
    wall = []
    for index, board in enumerate(boards):
        port = f"port{index}"
        desk.ip(f"link add {port} type veth peer name eth0 netns {board.thread_id}",
                f"link set {port} master switch up")
        board.bring_up("eth0", 2 + index)
        board.await_link("eth0")
        eventually(lambda: "state forwarding" in desk.run("ip", "-d", "link", "show", port))
        config = streamed(4, sacn={"universe": 1 + 2 * index, "slots": 2},
                          settings={"sacn": {"sync": "strict"}})
        wall.append(board.start(start, config))

    def picture(number):
        return bytes(range(12 * number, 12 * number + 12))

    def shown():
        return b"".join(daemon.frame() for daemon in wall)

    with desk.socket() as sender:
        def send_picture(number):
            for index in range(6):
                slots = picture(number)[2 * index:2 * index + 2]
                sender.sendto(sacn_data(1 + index, slots, number, sync=7000),
                              (sacn_group(1 + index), SACN))

        def send_sync(number):
            sender.sendto(sacn_sync(7000, number), (sacn_group(7000), SACN))

        # The first picture tells the daemons which group to join.
        send_picture(0)
        eventually(lambda: shown() == picture(0))
        send_sync(0)
        for number in range(1, 11):
            send_picture(number)
            for daemon in wall:
                expect_packets(daemon, 3 * number + 2)
            assert shown() == picture(number - 1)
            send_sync(number)
            eventually(lambda: shown() == picture(number))
    assert [inputs(daemon)["frames"] for daemon in wall] == [11] * 3
