# SPDX-License-Identifier: MIT
"""Builds E1.31, Art-Net and DDP packets, and sends them to a daemon on loopback."""

import collections
import socket
import struct
import uuid

PREVIEW, TERMINATED, FORCE_SYNC = 0x80, 0x40, 0x20
DDP_PUSH, DDP_QUERY, DDP_TIMECODE = 0x01, 0x02, 0x10
NTP_AT_UNIX_EPOCH = 2208988800
CID = bytes(range(16))


def _layer(body):
    return struct.pack(">H", 0x7000 | len(body) + 2) + body


def _root(vector, cid, framing):
    return b"\0\x10\0\0ASC-E1.17\0\0\0" + _layer(struct.pack(">I16s", vector, cid) + framing)


def sacn_data(universe, slots, sequence=0, *, cid=CID, name="desk", priority=100, sync=0,
              options=0, start_code=0):
    name = name.encode() if isinstance(name, str) else name
    dmp = struct.pack(">BBHHHB", 2, 0xA1, 0, 1, len(slots) + 1, start_code) + bytes(slots)
    framing = struct.pack(">I64sBHBBH", 2, name, priority, sync, sequence % 256, options, universe)
    return _root(4, cid, _layer(framing + _layer(dmp)))


def sacn_sync(address, sequence=0, *, cid=CID):
    return _root(8, cid, _layer(struct.pack(">IBHH", 1, sequence % 256, address, 0)))


def sacn_discovery(universes, *, cid=CID, name="desk"):
    listing = _layer(struct.pack(f">IBB{len(universes)}H", 1, 0, 0, *universes))
    return _root(8, cid, _layer(struct.pack(">I64sI", 2, name.encode(), 0) + listing))


def sacn_group(universe, family=socket.AF_INET):
    if family == socket.AF_INET6:
        return f"ff18::8300:{universe:x}"
    return f"239.255.{universe >> 8}.{universe & 255}"


def _artnet(opcode, body):
    return b"Art-Net\0" + struct.pack("<H", opcode) + b"\0\x0e" + body


def art_dmx(universe, slots, sequence=0):
    header = struct.pack("<BBH", sequence % 256, 0, universe) + struct.pack(">H", len(slots))
    return _artnet(0x5000, header + bytes(slots))


def art_sync():
    return _artnet(0x5200, bytes(2))


def art_poll():
    return _artnet(0x2000, bytes(2))


def ddp(data=b"", offset=0, flags=DDP_PUSH, *, sequence=0, kind=0x0B, destination=1, at=0):
    """at is the timecode, as Unix time."""
    header = struct.pack(">BBBBIH", 0x40 | flags, sequence, kind, destination, offset, len(data))
    if flags & DDP_TIMECODE:
        header += struct.pack(">I", int((at + NTP_AT_UNIX_EPOCH) * 2**16) % 2**32)
    return header + bytes(data)


def split(channels, slots=510):
    return [channels[at:at + slots] for at in range(0, len(channels), slots)]


class Sender:
    """A socket on loopback that is aimed at one of a daemon's protocols."""

    def __init__(self, daemon, protocol, address="127.0.0.1"):
        self.socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.socket.bind((address, 0))
        self.socket.settimeout(15)
        self.target = ("127.0.0.1", daemon.config[protocol]["port"])

    def __del__(self):
        self.socket.close()

    def send(self, *packets):
        for packet in packets:
            self.socket.sendto(packet, self.target)

    def send_to(self, address, packet):
        """To a group or a broadcast address, by the link of the socket's own address."""
        self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        self.socket.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF,
                               socket.inet_aton(self.socket.getsockname()[0]))
        self.socket.sendto(packet, (address, self.target[1]))


class SacnSource(Sender):
    """An E1.31 source with a CID of its own. fields are those of sacn_data()."""

    def __init__(self, daemon, address="127.0.0.1", **fields):
        super().__init__(daemon, "sacn", address)
        self.fields = {"cid": uuid.uuid4().bytes, **fields}
        self.sequences = collections.Counter()

    def data(self, universe, slots, **fields):
        self.sequences[universe] += 1
        self.send(sacn_data(universe, slots, self.sequences[universe], **{**self.fields, **fields}))

    def frame(self, channels, universe=1, slots=510, **fields):
        for index, part in enumerate(split(channels, slots)):
            self.data(universe + index, part, **fields)

    def sync(self, address):
        self.sequences["sync", address] += 1
        self.send(sacn_sync(address, self.sequences["sync", address], cid=self.fields["cid"]))

    def terminate(self, *universes):
        for universe in universes * 3:
            self.data(universe, b"", options=TERMINATED)
