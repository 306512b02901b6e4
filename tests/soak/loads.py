# SPDX-License-Identifier: MIT
"""What the daemon has to bear. Each load does one round a call, in a thread of its own."""

import collections
import contextlib
import signal
import socket
import time

from harness import eventually
from packets import SacnSource, split
from pictures import DISPLAYS, FRAMES, image, is_whole, seen_levels

SYNC_ADDRESS = 100
STREAM_HZ = 40


class Loads:
    def __init__(self, daemon):
        self.daemon = daemon
        self.counts = collections.Counter()
        self.faults = collections.Counter()
        self.pictures = {name: set() for name in DISPLAYS}
        # Odd while a chain has a chip out, when its picture is rightly not whole.
        self.pluggings = dict.fromkeys(DISPLAYS, 0)

    def stream(self, random):
        """A new sACN source sends for some seconds, then says goodbye or just vanishes."""
        source = SacnSource(self.daemon, sync=SYNC_ADDRESS)
        first = random.randrange(256)
        # Until a source has sent a sync packet, its universes rightly show one by one.
        self.send_frames(source, first, priority=0)
        for number in range(first, first + random.randint(2, 8) * STREAM_HZ):
            self.send_frames(source, number % 256)
            time.sleep(1 / STREAM_HZ)
        if random.random() < 0.7:
            source.terminate(*(each.universe + index for name, each in DISPLAYS.items()
                               for index in range(len(split(FRAMES[name][0])))))
            time.sleep(1)
        else:
            time.sleep(4)

    def send_frames(self, source, number, **fields):
        for name, display in DISPLAYS.items():
            source.frame(FRAMES[name][number], display.universe, **fields)
        source.sync(SYNC_ADDRESS)
        self.counts["sACN frames"] += len(DISPLAYS)

    def put_frame(self, random):
        name = random.choice(list(DISPLAYS))
        query = random.choice(["priority=50", "priority=100", "priority=150&ttl_ms=60"])
        self.daemon.put_frame(random.choice(FRAMES[name]), query, name)
        self.counts["HTTP frames"] += 1
        time.sleep(0.04)

    def put_image(self, random):
        name, kind = random.choice(list(DISPLAYS)), random.choice(["png", "gif", "jpeg"])
        reply = self.daemon.request("PUT", f"displays/{name}/frame?priority=150&ttl_ms=300",
                                    image(name, kind, random.randrange(256)),
                                    {"Content-Type": f"image/{kind}"})
        if reply.status != 409:  # a later frame overtook it
            assert reply.status < 300, reply.body
            self.counts["images"] += 1
        time.sleep(0.3)

    def reconfigure(self, random):
        """Changes displays and rebuilds the panel's chain; has a change refused; reloads."""
        config = self.daemon.ok("GET", "config").json
        config["name"] = f"Soak {random.random()}"
        config["chains"][0]["segments"] = random.choice([64, 256])
        random.choice(config["displays"])["on_loss"] = random.choice(["hold", "blank"])
        self.look("panel")  # a rebuilt chain's models count from nothing
        self.daemon.ok("PUT", "config", config)
        assert self.daemon.status()["name"] == config["name"]
        config["displays"][0]["width"] += 1
        assert self.daemon.request("PUT", "config", config).status in (400, 422)
        self.daemon.process.send_signal(signal.SIGHUP)
        self.counts["configuration changes"] += 1
        time.sleep(3)

    def connect(self, random):
        """Clients that say nothing, stop half way, or never read their answer."""
        host = b" HTTP/1.1\r\nHost: localhost\r\n"
        openings = [b"", b"GET /api/v1/sta", b"GET /api/v1/events" + host + b"\r\n",
                    b"GET /metrics" + host + b"\r\n", b"GET /" + host + b"\r\n",
                    b"GET /api/v1/chains/ticker/trace" + host + b"\r\n",
                    b"PUT /api/v1/displays/panel/frame" + host + b"Content-Length: 1536\r\n"
                    b"Content-Type: application/octet-stream\r\n\r\nhalf"]
        with contextlib.ExitStack() as clients:
            for _ in range(random.randint(1, 20)):
                client = socket.create_connection((self.daemon.host, self.daemon.port), 30)
                clients.enter_context(client).sendall(random.choice(openings))
                self.counts["dropped connections"] += 1
            time.sleep(random.random())

    def unplug(self, random):
        """Takes a chip out for two seconds. The chain must then mend by itself."""
        name = random.choice(list(DISPLAYS))
        self.pluggings[name] += 1
        self.daemon.ok("PATCH", f"chains/{name}/sim", {"unplugged": [random.randrange(2)]})
        time.sleep(2)
        self.daemon.ok("PATCH", f"chains/{name}/sim", {"unplugged": []})
        time.sleep(1)
        eventually(lambda: self.daemon.chain(name)["state"] == "ok")
        eventually(lambda: is_whole(name, self.look(name)))
        self.pluggings[name] += 1
        self.counts["unplugged chips"] += 1
        time.sleep(2)

    def look(self, name):
        """The levels that a chain's models show. Notes what they object to."""
        sim = self.daemon.sim(name)
        if sim["violations"]:
            self.faults[f"violation on {name}: {sim['last_violation']}"] = sim["violations"]
        if sim["watchdog_trips"]:
            self.faults[f"watchdog trip on {name}"] = sim["watchdog_trips"]
        return seen_levels(name, sim["light"])

    def watch(self, random):
        for name in DISPLAYS:
            plugging = self.pluggings[name]
            seen = self.look(name)
            if plugging % 2 or plugging != self.pluggings[name]:
                continue
            self.counts["frames inspected"] += 1
            if is_whole(name, seen):
                self.pictures[name].add(seen)
            else:
                self.faults[f"torn frame on {name}"] += 1
                print(f"torn on {name}:", bytes(seen).hex(), flush=True)
        time.sleep(random.uniform(0.02, 0.1))

    def all(self):
        return [self.stream, self.put_frame, self.put_image, self.reconfigure, self.connect,
                self.unplug, self.watch]
