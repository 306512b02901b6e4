# SPDX-License-Identifier: MIT
"""The life of the Debian package under systemd, from install to purge. The tests run in order."""

import json
import re
import shlex
import shutil
import subprocess

import pytest
from boards import LAMPS, SPI_TICKER, TICKER, leds, sign_of, variant
from guest import Guest
from harness import BUILD, SOURCE
from rig import Kind, poll

BUILT = BUILD / "package"
URL = "http://10.0.2.15:8080"
CONFIG_FILE = "/etc/ledsignd/config.json"
HOLD = "/run/hold"
FILES = {
    # As on Raspberry Pi OS.
    "/etc/udev/rules.d/99-com.rules": 'SUBSYSTEM=="gpio", GROUP="gpio", MODE="0660"',
    "/etc/systemd/system/ledsignd.service.d/hold.conf":
        f"[Service]\nExecStartPre=sh -c 'while [ -e {HOLD} ]; do sleep 0.2; done'",
}

# With no watchdog and no OE, only software can darken this one.
BANNER = variant(TICKER, {"oe": None, "dout": None}, id="banner", part="max6977", chips=16)
SPI = variant(SPI_TICKER, {"le": 14, "oe": None, "miso": None, "pwm_device": "ledrig-pwm.0"},
              id="spi")
CONFIG = {**sign_of(BANNER, SPI, LAMPS), "name": "Gate 4", "http": {"listen": "0.0.0.0:8080"}}
CONFIG["displays"][0].update(width=16, height=8)


class Sign:
    """The guest, and its service as an administrator meets it."""

    def __init__(self, guest):
        self.guest = guest
        self.run = guest.run
        self.run("groupadd -r gpio")
        for path, text in FILES.items():
            self.run(f"mkdir -p $(dirname {path}) && echo {shlex.quote(text)} >{path}")
        self.log = guest.power_cycle()
        self.greeting = self.run(f"dpkg -i {guest.folder}/new.deb")
        self.token = self.run("cat /var/lib/ledsignd/token")

    def api(self, method, path, body=None):
        command = ["curl", "-sS", "--fail-with-body", "--oauth2-bearer", self.token, "-X", method,
                   "-H", "Accept: application/json", f"{URL}/api/v1/{path}",
                   *(["--json", json.dumps(body)] if body else [])]
        return json.loads(self.run(shlex.join(command)) or "null")

    def unit(self, name):
        return self.run(f"systemctl show --value -p {name} ledsignd")

    def light(self, chain):
        return self.log.replay(chain)["light"]

    def expect_message(self):
        """Waits for the banner to show what the daemon has drawn, and returns that."""
        drawn = [value // 128 for value in self.api("GET", "displays/banner/frame")["pixels"]]
        assert 0 < sum(drawn) < len(drawn)
        poll(lambda: self.light(BANNER) == drawn)
        return drawn


def repack(deb, folder):
    """The same package as a later version, whose first configuration differs."""
    tree = folder / "tree"
    subprocess.run(["dpkg-deb", "-R", deb, tree], check=True)
    control = tree / "DEBIAN/control"
    control.write_text(re.sub(r"(?m)^Version: .*", r"\g<0>.1", control.read_text()))
    with (tree / "usr/share/ledsignd/first-config.json").open("a") as file:
        file.write("\n")
    subprocess.run(["dpkg-deb", "--root-owner-group", "-Znone", "-b", tree, folder / "later.deb"],
                   check=True)


@pytest.fixture(scope="module")
def sign(tmp_path_factory):
    folder = tmp_path_factory.mktemp("guest")
    [deb] = BUILT.glob("debs/ledsignd_*.deb")
    shutil.copy(deb, folder / "new.deb")
    repack(deb, folder)
    subprocess.run(["cp", "--sparse=always", BUILT / "root.ext4", folder], check=True)
    guest = Guest(folder, disk=folder / "root.ext4")
    try:
        poll(lambda: guest.attempt("systemctl is-system-running --wait")[1] == "running")
        yield Sign(guest)
        print(guest.run("journalctl -u ledsignd -n 60"))
    finally:
        guest.close()
        (folder / "root.ext4").unlink()


def test_a_new_install_tells_the_way_in_and_drives_no_pin(sign):
    for words in (f"{URL}/", "http://sign.local:8080/", "/var/lib/ledsignd/token"):
        assert words in sign.greeting
    assert sign.token not in sign.greeting + sign.run("journalctl -u ledsignd")
    assert sign.run("stat -c '%a %U' /var/lib/ledsignd/token") == "600 ledsignd"
    assert sign.unit("UnitFileState") == "enabled"
    assert sign.unit("StatusText") == "No chains are set up yet"
    assert sign.run(f"curl -fsS {URL}/") == (SOURCE / "web/index.html").read_text().strip()
    assert sign.run(f"curl -so /dev/null -w '%{{http_code}}' {URL}/api/v1/config") == "401"
    assert sign.api("GET", "status")["chains"] == []
    assert not any(sign.log.events(kind) for kind in Kind if kind != Kind.TICK)


def test_it_is_realtime_and_locked_in_memory_without_root(sign):
    process = f"/proc/{sign.unit('MainPID')}"
    status = sign.run(f"cat {process}/status")
    assert sign.run(f"stat -c %U {process}") == "ledsignd"
    assert re.search(r"CapEff:\s*0+$", status, re.M)
    assert re.search(r"VmLck:\s*[1-9]", status)
    [priority_and_policy] = [line.split()[39:41] for line in
                             sign.run(f"cat {process}/task/*/stat").splitlines()
                             if "(output)" in line]
    assert priority_and_policy == ["40", "1"]  # SCHED_FIFO


def test_only_the_event_loop_outranks_other_services(sign):
    pid = sign.unit("MainPID")
    nice = dict(line.split() for line in
                sign.run(f"cut -d ' ' -f 1,19 /proc/{pid}/task/*/stat").splitlines())
    assert nice.pop(pid) == "-15"
    assert set(nice.values()) == {"0"}


def test_a_configuration_saved_over_http_drives_gpio_spi_pwm_and_i2c(sign):
    # The daemon gives udev a second to hand over a new PWM channel, which an emulator may miss.
    poll(lambda: sign.api("PUT", "config", CONFIG))
    assert json.loads(sign.run(f"cat {CONFIG_FILE}"))["name"] == "Gate 4"
    for chain in (SPI, LAMPS):
        sign.api("PUT", f"displays/{chain['id']}/frame", {"pixels": [255, 0] * (leds(chain) // 2)})
        sign.log.expect_light(chain, [1, 0] * (leds(chain) // 2))
    sign.api("PUT", "displays/banner/message", {"text": "Hi"})
    sign.expect_message()
    assert sign.unit("StatusText") == "Chains: 3 ok, 0 degraded, 0 offline"
    assert sign.run("stat -c '%U %G %a' /dev/gpiochip0") == "ledsignd gpio 660"


def test_reload_takes_a_good_file_and_reports_a_bad_one(sign):
    process = sign.unit("MainPID")
    sign.run(f"sed -i 's/\"name\"/\"nome\"/' {CONFIG_FILE}")
    assert sign.guest.attempt("systemctl reload ledsignd")[0] != 0
    poll(lambda: "nome" in sign.run("journalctl -u ledsignd -p err"))
    sign.run(f"sed -i 's/\"nome\": \"Gate 4\"/\"name\": \"Gate 5\"/' {CONFIG_FILE}")
    sign.run("systemctl reload ledsignd")
    poll(lambda: sign.api("GET", "status")["name"] == "Gate 5")
    assert sign.unit("MainPID") == process
    assert sign.unit("NRestarts") == "0"


@pytest.mark.parametrize("signal, result", [("STOP", "watchdog"), ("KILL", "signal")])
def test_it_is_blanked_and_restarted_and_shows_its_message_again(sign, signal, result):
    message = sign.expect_message()
    # A new daemon begins with darkness too, so the restart is held back until we have looked.
    sign.run(f"touch {HOLD}; cp -p {CONFIG_FILE} /run; echo half an edit >>{CONFIG_FILE}")
    sign.run(f"kill -{signal} {sign.unit('MainPID')}")
    poll(lambda: sign.unit("SubState") == "start-pre")
    assert f"Failed with result '{result}'" in sign.run("journalctl -u ledsignd")
    for chain in (BANNER, SPI, LAMPS):
        assert not any(sign.light(chain)), chain["id"]

    sign.run(f"cp /run/config.json {CONFIG_FILE}; rm {HOLD}")
    poll(lambda: sign.unit("SubState") == "running")
    assert sign.expect_message() == message


def test_an_upgrade_keeps_configuration_token_and_message(sign):
    process, saved = sign.unit("MainPID"), sign.api("GET", "config")
    assert "token" not in sign.run(f"dpkg -i {sign.guest.folder}/later.deb")
    assert sign.unit("MainPID") not in (process, "0")
    assert sign.api("GET", "config") == saved
    sign.expect_message()
    sign.api("PUT", "config", CONFIG)


def test_the_sandbox_scores_three_or_less(sign):
    print(sign.run("systemd-analyze security --threshold=30 ledsignd").splitlines()[-1])


def test_avahi_finds_it(sign):
    def browse():
        found = sign.run("avahi-browse --resolve --terminate --parsable _ledsignd._sub._http._tcp")
        assert ";sign.local;10.0.2.15;8080;" in found
    poll(browse)


def test_the_manuals_drop_in_allows_port_80(sign):
    drop_in = re.search(r"```ini\n(.*?)```", (SOURCE / "docs/operation.md").read_text(), re.S)[1]
    on_80 = {**CONFIG, "http": {"listen": "0.0.0.0:80"}}
    with pytest.raises(AssertionError, match="CAP_NET_BIND_SERVICE"):
        sign.api("PUT", "config", on_80)
    sign.run(f"echo {shlex.quote(drop_in)} >/etc/systemd/system/ledsignd.service.d/override.conf")
    sign.run("systemctl daemon-reload && systemctl restart ledsignd")
    sign.api("PUT", "config", on_80)
    assert sign.run("curl -fsS http://127.0.0.1/healthz") == '{"status":"ok"}'


def test_a_purge_leaves_the_sign_dark_and_no_file(sign):
    sign.run("dpkg --purge ledsignd")
    assert not any(sign.light(BANNER))
    sign.run("test ! -e /etc/ledsignd -a ! -e /var/lib/ledsignd")
