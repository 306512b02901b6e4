# SPDX-License-Identifier: MIT
"""Private networks, so that no test sends or joins anything on the machine's own links."""

import ctypes
import functools
import os
import socket
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

from harness import eventually

CLONE_NEWNET = 0x40000000


def _unshare():
    libc = ctypes.CDLL(None, use_errno=True)
    if libc.unshare(CLONE_NEWNET):
        raise OSError(f"cannot make a network namespace: {os.strerror(ctypes.get_errno())}; "
                      "run as root, or under unshare --map-root-user")
    return threading.get_native_id()


class Namespace:
    """A thread in a new network namespace. The sockets and processes that it makes stay there."""

    def __init__(self):
        self.thread = ThreadPoolExecutor(1)
        self.thread_id = self.call(_unshare)
        self.ip("link set lo up")

    def call(self, function, *arguments, **options):
        return self.thread.submit(function, *arguments, **options).result()

    def run(self, *command, **options):
        result = self.call(subprocess.run, list(map(str, command)), capture_output=True, text=True,
                           timeout=60, **options)
        assert result.returncode == 0, result.stderr
        return result.stdout

    def ip(self, *commands):
        return self.run("ip", "-batch", "-", input="\n".join(commands) + "\n")

    def bring_up(self, link, host):
        """Gives a link the addresses 10.77.0.host and fd77::host, and multicast's route."""
        self.ip(f"address replace 10.77.0.{host}/24 broadcast + dev {link}",
                f"address replace fd77::{host}/64 dev {link} nodad",
                f"link set {link} up", f"route replace 224.0.0.0/4 dev {link}")

    def await_link(self, link):
        eventually(lambda: "state UP" in self.ip(f"link show {link}"))

    def socket(self, family=socket.AF_INET):
        made = self.call(socket.socket, family, socket.SOCK_DGRAM)
        made.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        made.settimeout(15)
        return made

    def adopt(self, daemon):
        """Lets a test talk to a daemon that was started here."""
        daemon.request = functools.partial(self.call, daemon.request)
        return daemon

    def start(self, start, config):
        """Runs a daemon here, on the standard ports, by the fixture `start`."""
        return self.adopt(self.call(start, config, loopback=False))


def cable(desk, sign):
    """Joins two namespaces by links named eth0: host 1 is the desk, and host 2 the sign."""
    desk.ip(f"link add eth0 type veth peer name eth0 netns {sign.thread_id}")
    desk.bring_up("eth0", 1)
    sign.bring_up("eth0", 2)
    desk.await_link("eth0")
    sign.await_link("eth0")


def pair():
    desk, sign = Namespace(), Namespace()
    cable(desk, sign)
    return desk, sign
