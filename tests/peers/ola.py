# SPDX-License-Identifier: MIT
"""Runs OLA's daemon in a namespace."""

import contextlib
import shutil
import subprocess
import tempfile
from pathlib import Path

from harness import BUILD, eventually

PROGRAMS = BUILD / "peers/ola/usr/bin"
PLUGINS = """artnet dmx4linux dummy e131 espnet ftdidmx gpio karate kinet milinst opendmx
    openpixelcontrol osc pathport renard sandnet shownet spi stageprofi uartdmx usbdmx
    usbserial""".split()


def as_ordinary_user():
    """olad must not run as root. In a user namespace, root is an ordinary user already."""
    if Path("/proc/self/uid_map").read_text().split()[2] == "1":
        return ["unshare", "--map-user=65534", "--map-group=65534"]
    return ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"]


class Ola:
    def __init__(self, namespace, process):
        self.namespace = namespace
        self.process = process

    def run(self, program, *arguments):
        return self.namespace.run(PROGRAMS / program, *arguments)

    def send(self, universe, slots):
        self.run("ola_set_dmx", "-u", universe, "-d", ",".join(map(str, slots)))


@contextlib.contextmanager
def olad(namespace, plugin, **settings):
    """With one plugin, whose device is number 1."""
    with tempfile.TemporaryDirectory() as name:
        # The other user may have no way into the build folder.
        folder = Path(name)
        folder.chmod(0o755)
        program = shutil.copy(PROGRAMS / "olad", folder)
        config = folder / "config"
        config.mkdir()
        config.chmod(0o777)
        for each in PLUGINS:
            values = {"enabled": "true", **settings} if each == plugin else {"enabled": "false"}
            (config / f"ola-{each}.conf").write_text(
                "".join(f"{key} = {value}\n" for key, value in values.items()))

        process = namespace.call(subprocess.Popen, [
            *as_ordinary_user(), program, "-c", config, "-l", "0", "--no-http",
            "--no-register-with-dns-sd"])
        try:
            # A client that finds no daemon would start one of its own.
            eventually(lambda: bool(namespace.run("ss", "-Hltn", "sport = 9010")))
            ola = Ola(namespace, process)
            eventually(lambda: "Device 1" in ola.run("ola_dev_info"))
            yield ola
        finally:
            process.kill()
            process.wait()
