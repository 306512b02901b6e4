# SPDX-License-Identifier: MIT
"""Runs the real daemon on loopback with simulated chains, and talks to it."""

import contextlib
import copy
import http.client
import itertools
import json
import os
import random
import re
import signal
import socket
import subprocess
import time
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("BUILD_DIR", SOURCE / "build"))
LEDSIGND = str(BUILD / "ledsignd")
PROTOCOLS = ("sacn", "artnet", "ddp")
WORKER = int(os.environ.get("PYTEST_XDIST_WORKER", "gw0").removeprefix("gw"))
UDP_PORTS = itertools.cycle(random.sample(range(10000 + WORKER, 30000, 16), 1000))

# Small chains that share no line, to build configurations from.
PANEL = {  # 64 LEDs
    "id": "panel", "part": "my9268", "chips": 2, "scan": 2,
    "bus": {"type": "gpio", "device": "/dev/gpiochip0", "gck_hz": 2000000,
            "di": [10], "dck": 11, "lat": 8, "gck": 18, "rows": [22]},
}
TICKER = {  # 32 LEDs
    "id": "ticker", "part": "max6978", "chips": 4,
    "bus": {"type": "gpio", "device": "/dev/gpiochip0",
            "din": 5, "clk": 6, "le": 13, "oe": 19, "dout": 26},
}
LAMPS = {  # 34 LEDs
    "id": "lamps", "part": "max6964",
    "bus": {"type": "i2c", "device": "/dev/i2c-1", "addresses": ["0x20", "0x60"]},
}


def sign(*chains, width, height=1, **display):
    """A configuration with one linear mono display, "main", over these chains."""
    return copy.deepcopy({
        "version": 1,
        "chains": list(chains),
        "displays": [{"id": "main", "width": width, "height": height, "color": "mono",
                      "gamma": 1.0, "chains": [chain["id"] for chain in chains], **display}],
    })


def eventually(check, timeout=15):
    """Calls check until it neither fails an assertion nor returns False."""
    deadline = time.monotonic() + timeout
    while True:
        try:
            result = check()
            assert result is not False, "the condition never held"
            return result
        except AssertionError:
            if time.monotonic() > deadline:
                raise
        time.sleep(0.02)


def free_udp_port():
    """A port that stays free: no other worker has it, and the kernel hands out only higher ones."""
    while True:
        port = next(UDP_PORTS)
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe, \
                contextlib.suppress(OSError):
            probe.bind(("127.0.0.1", port))
            return port


def on_loopback(config):
    """A copy whose protocols stay on loopback, each on a port of its own."""
    config = copy.deepcopy(config)
    for protocol in PROTOCOLS:
        if any(protocol in display for display in config["displays"]):
            config[protocol] = {"listen": "127.0.0.1", "port": free_udp_port(),
                                **config.get(protocol, {})}
    return config


def run(*arguments):
    """Runs a command of ledsignd that ends by itself."""
    return subprocess.run([LEDSIGND, *map(str, arguments)], capture_output=True, text=True,
                          timeout=60)


class Reply:
    def __init__(self, response):
        self.status = response.status
        self.headers = response.headers
        self.body = response.read()

    @property
    def json(self):
        return json.loads(self.body)


class Daemon:
    """One daemon, with its files in folder.

    A config of None runs the demo. prefix goes before the command, and must exec it. Only a
    test in a network namespace of its own may turn loopback off.
    """

    def __init__(self, folder, config, *, arguments=("--simulate", "--listen", "127.0.0.1:0"),
                 prefix=(), env=None, loopback=True):
        self.folder = Path(folder)
        self.state_dir = self.folder / "state"
        self.config_path = self.folder / "config.json"
        self.log_path = self.folder / "log"
        self.folder.mkdir(parents=True, exist_ok=True)
        self.config = on_loopback(config) if config and loopback else config
        self.command = [*prefix, LEDSIGND, "--state-dir", str(self.state_dir), *arguments]
        self.env = {**os.environ, **(env or {})}
        if config:
            self.config_path.write_text(json.dumps(self.config))
            self.command += ["--config", str(self.config_path)]
        else:
            self.command += ["--demo"]
        self.process = None

    @property
    def log(self):
        return self.log_path.read_text(errors="replace")

    def start(self):
        with self.log_path.open("wb") as log:
            self.process = subprocess.Popen(self.command, stdin=subprocess.DEVNULL, stdout=log,
                                            stderr=log, env=self.env)
        pattern = re.compile(r"listening on (https?://\[?(\S+?)\]?:(\d+))/")
        eventually(lambda: bool(pattern.search(self.log)) or self.process.poll() is not None, 30)
        found = pattern.search(self.log)
        assert found, self.log
        self.url, self.host, self.port = found[1], found[2], int(found[3])
        if "TSAN_OPTIONS" in self.env:
            # GCC 12's ThreadSanitizer loses a signal that comes as a thread first blocks. A
            # reply shows that the event loop is past that point.
            self.request("GET", "/healthz")
        return self

    def stop(self):
        """Ends it with SIGTERM. A sanitizer's report makes the exit status fail this."""
        self.process.send_signal(signal.SIGTERM)
        try:
            assert self.process.wait(20) == 0, self.log
        finally:
            self.kill()

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process = None

    def request(self, method, path, body=None, headers=None):
        """A path without a leading slash is under /api/v1. Bytes go raw, all else as JSON."""
        headers = dict(headers or {})
        if isinstance(body, (bytes, bytearray)):
            headers.setdefault("Content-Type", "application/octet-stream")
        elif body is not None:
            headers.setdefault("Content-Type", "application/json")
            body = json.dumps(body).encode()
        connection = http.client.HTTPConnection(self.host, self.port, timeout=30)
        try:
            connection.request(method, path if path[0] == "/" else "/api/v1/" + path, body, headers)
            return Reply(connection.getresponse())
        finally:
            connection.close()

    def ok(self, method, path, body=None, headers=None):
        reply = self.request(method, path, body, headers)
        assert 200 <= reply.status < 300, reply.body
        return reply

    def status(self):
        return self.ok("GET", "status").json

    def display(self, display="main"):
        return next(each for each in self.status()["displays"] if each["id"] == display)

    def chain(self, chain):
        return next(each for each in self.status()["chains"] if each["id"] == chain)

    def put_frame(self, channels, query="", display="main"):
        self.ok("PUT", f"displays/{display}/frame?{query}", bytes(channels))

    def frame(self, display="main"):
        return self.ok("GET", f"displays/{display}/frame").body

    def sim(self, chain):
        return self.ok("GET", f"chains/{chain}/sim").json

    def expect_light(self, chain, expected, tolerance=0.002):
        """Waits until the chip models give this light, and checks that they took no offence."""
        def check():
            sim = self.sim(chain)
            assert len(sim["light"]) == len(expected)
            assert all(abs(a - b) <= tolerance for a, b in zip(sim["light"], expected)), \
                (sim["light"], expected)
            return sim
        sim = eventually(check)
        assert sim["violations"] == 0, sim.get("last_violation")
