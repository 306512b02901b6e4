# SPDX-License-Identifier: MIT
"""Changing the configuration of a running daemon."""

import contextlib
import json
import os
import random
import resource
import signal
import socket
import time

import jsonschema
import pytest
from harness import LAMPS, PANEL, TICKER, eventually, run, sign
from packets import SacnSource

PATTERN = [255, 0, 0, 255] * 8
LIGHT = [value / 255 for value in PATTERN]


def named(name):
    return {**sign(TICKER, width=32), "name": name}


def saved(daemon):
    return json.loads(daemon.config_path.read_bytes())


def running(daemon):
    return daemon.ok("GET", "config").json


def restart(daemon):
    daemon.stop()
    daemon.start()


def reload(daemon, text):
    daemon.config_path.write_text(text)
    daemon.process.send_signal(signal.SIGHUP)


def expect_untouched(daemon, before):
    assert running(daemon) == daemon.config
    assert daemon.config_path.read_bytes() == before
    daemon.expect_light("ticker", LIGHT)


@contextlib.contextmanager
def files_up_to(daemon, size):
    usual = resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, (size, usual[1]))
    yield
    resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, usual)


@pytest.fixture
def daemon(start):
    daemon = start(named("first"))
    daemon.put_frame(PATTERN)
    daemon.expect_light("ticker", LIGHT)
    return daemon


def test_a_new_configuration_runs_at_once_and_is_saved(daemon):
    new = sign(TICKER, LAMPS, width=33, height=2)
    daemon.config_path.chmod(0o640)
    daemon.ok("PUT", "config", new)
    daemon.put_frame([255] * 66)
    daemon.expect_light("lamps", [1] * 34)
    assert saved(daemon) == running(daemon) == new
    assert daemon.config_path.stat().st_mode & 0o777 == 0o640


def test_a_stale_if_match_gets_412(daemon):
    first = daemon.ok("GET", "config").headers["ETag"]
    daemon.ok("PUT", "config", named("second"), {"If-Match": first})
    assert daemon.request("PUT", "config", named("third"), {"If-Match": first}).status == 412
    assert saved(daemon) == running(daemon) == named("second")


def test_a_bad_configuration_changes_nothing(daemon):
    before = daemon.config_path.read_bytes()
    reply = daemon.request("PUT", "config", sign(TICKER, width=32, gama=1))
    assert 400 <= reply.status < 500
    assert "displays[0].gama" in reply.json["detail"]
    expect_untouched(daemon, before)


def test_one_that_cannot_start_gives_way_to_the_old_one(daemon):
    before = daemon.config_path.read_bytes()
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as taken:
        taken.bind(("127.0.0.1", 0))
        port = taken.getsockname()[1]
        reply = daemon.request("PUT", "config", {**sign(LAMPS, width=34, ddp={}),
                                                 "ddp": {"listen": "127.0.0.1", "port": port}})
    assert reply.status >= 400
    assert str(port) in reply.json["detail"]
    expect_untouched(daemon, before)


def test_a_chain_that_cannot_start_costs_no_stream(start):
    config = {**sign(TICKER, width=32, sacn={}, on_loss="blank"), "sacn": {"timeout_ms": 60000}}
    config["chains"][0]["bus"]["device"] = "/dev/gpiochip998"
    daemon = start(config, arguments=["--listen", "127.0.0.1:0"])
    SacnSource(daemon).data(1, [7] * 32)
    eventually(lambda: daemon.frame() == bytes([7] * 32))
    new = running(daemon)
    new["chains"][0]["bus"]["device"] = "/dev/gpiochip999"
    new["displays"][0]["sacn"]["universe"] = 2
    assert "/dev/gpiochip999" in daemon.request("PUT", "config", new).json["detail"]
    assert daemon.frame() == bytes([7] * 32)


@pytest.mark.parametrize("obstacle", ["disk", "port"])
def test_a_refusal_costs_no_stream(start, obstacle):
    config = {**sign(TICKER, width=32, sacn={}, on_loss="blank"), "sacn": {"timeout_ms": 60000},
              "http": {"listen": "127.0.0.1:0"}}
    daemon = start(config, arguments=["--simulate"])
    SacnSource(daemon).data(1, PATTERN)
    daemon.expect_light("ticker", LIGHT)
    before = daemon.config_path.read_bytes()
    new = running(daemon)
    new["displays"][0]["sacn"]["universe"] = 2
    with socket.create_server(("127.0.0.1", 0)) as taken, files_up_to(daemon, 2000):
        if obstacle == "port":
            new["http"]["listen"] = f"127.0.0.1:{taken.getsockname()[1]}"
        else:
            new["displays"][0]["startup_message"] = {"text": "long " * 400}
        assert daemon.request("PUT", "config", new).status == {"disk": 500, "port": 422}[obstacle]
    assert daemon.display()["source"]["kind"] == "sacn"
    expect_untouched(daemon, before)


def test_untouched_chains_run_on_without_a_blink(daemon):
    """A chain that was reopened would have fresh models, and forget the open LED."""
    expected = [0] + LIGHT[1:]
    daemon.ok("PATCH", "chains/ticker/sim", {"open_leds": [0]})
    daemon.expect_light("ticker", expected)
    for width in range(1, 11):
        other = sign(LAMPS if width % 2 else PANEL, width=width, id="other")
        new = {key: other[key] + daemon.config[key] for key in ("chains", "displays")}
        daemon.ok("PUT", "config", {"version": 1, **new})
        assert daemon.sim("ticker")["light"] == pytest.approx(expected, abs=0.002)
        assert daemon.frame() == bytes(PATTERN)


@pytest.mark.parametrize("place, change", [
    ("chains[0].bus.device", {"type": "gpio", "device": "{file}", "din": 1, "clk": 2}),
    ("chains[0].bus.device", {"type": "spi", "device": "/dev/spidev0.0/..", "gpio_device": "a"}),
    ("chains[0].bus.gpio_device",
     {"type": "spi", "device": "/dev/spidev0.0", "gpio_device": "{file}"}),
    ("chains[0].bus.pwm_device",
     {"type": "spi", "device": "/dev/spidev0.0", "gpio_device": "a", "pwm_device": "../a"}),
    ("http.certificate_file", {"certificate_file": "{file}", "key_file": "{file}"}),
])
def test_the_api_names_only_bus_devices(daemon, place, change):
    before = daemon.config_path.read_bytes()
    change = json.loads(json.dumps(change).replace("{file}", str(daemon.folder / "other")))
    new = named("second")
    if place.startswith("http"):
        new["http"] = change
    else:
        new["chains"][0]["bus"] = {"le": 3, **change}
    reply = daemon.request("PUT", "config", new)
    assert 400 <= reply.status < 500
    assert place in reply.json["detail"]
    expect_untouched(daemon, before)


def test_the_api_may_keep_a_device_that_the_file_named(start):
    config = sign(LAMPS, width=34)
    config["chains"][0]["bus"]["device"] = "/dev/lamp-board"
    daemon = start(config)
    daemon.ok("PUT", "config", {**config, "name": "second"})
    config["chains"][0]["bus"]["device"] = "/dev/lamp-board2"
    assert "/dev/i2c-N" in daemon.request("PUT", "config", config).json["detail"]


def test_the_api_may_keep_a_pwm_chip_that_the_file_named_but_not_open_it_as_a_bus(start):
    bus = {"type": "spi", "device": "/dev/spidev0.0", "gpio_device": "a", "le": 3,
           "pwm_device": "/dimmer"}
    config = sign({**TICKER, "bus": bus}, width=8)
    daemon = start(config)
    daemon.ok("PUT", "config", {**config, "name": "second"})
    config["chains"][0]["bus"]["device"] = "/dimmer"
    assert "/dev/spidevN.N" in daemon.request("PUT", "config", config).json["detail"]


def test_sighup_reloads_a_good_file_and_outlives_a_bad_one(daemon):
    reload(daemon, json.dumps(named("second")))
    eventually(lambda: running(daemon) == named("second"))
    reload(daemon, '{"version": 1,\n "name" "third"}')
    eventually(lambda: "line 2, column 9" in daemon.log)
    assert running(daemon) == named("second")
    daemon.expect_light("ticker", LIGHT)


def test_the_copy_follows_reloads_and_saves_in_their_order(daemon):
    copy = daemon.config_path.with_name("config.json.last-good")
    for turn in range(10):
        reload(daemon, json.dumps(named(f"reloaded {turn}")))
        eventually(lambda: running(daemon)["name"] == f"reloaded {turn}")
        daemon.ok("PUT", "config", named(f"saved {turn}"))
        assert json.loads(copy.read_text())["name"] == f"saved {turn}"
    reload(daemon, json.dumps(named("last")))
    eventually(lambda: json.loads(copy.read_text())["name"] == "last")


@pytest.mark.parametrize("damage", [
    lambda data: data[:len(data) // 2], lambda data: b"", lambda data: bytes(len(data)),
], ids=["half", "empty", "zeros"])
@pytest.mark.parametrize("last", ["start", "put", "sighup"])
def test_a_file_cut_short_gives_way_to_the_last_good_copy(start, damage, last):
    daemon = start(named("start"))
    if last == "put":
        daemon.ok("PUT", "config", named(last))
    elif last == "sighup":
        reload(daemon, json.dumps(named(last)))
        eventually(lambda: running(daemon) == named(last))
    daemon.stop()
    daemon.config_path.write_bytes(damage(daemon.config_path.read_bytes()))

    assert run("--check", "--config", daemon.config_path).returncode == 2
    daemon.start()
    assert running(daemon) == named(last)
    assert "last good copy" in daemon.log
    assert "last good copy" in str(daemon.status()["warnings"])


def test_a_mistake_in_the_file_is_not_hidden_by_the_copy(daemon):
    daemon.ok("PUT", "config", named("second"))
    daemon.stop()
    daemon.config_path.write_text(json.dumps({**named("third"), "nmae": 1}))
    result = run("--simulate", "--listen", "127.0.0.1:0", "--config", daemon.config_path)
    assert result.returncode == 2
    assert 'did you mean "name"?' in result.stderr


def test_a_linked_file_is_saved_through_its_link(daemon):
    real = daemon.config_path.rename(daemon.folder / "real.json")
    daemon.config_path.symlink_to(real)
    daemon.ok("PUT", "config", named("second"))
    assert daemon.config_path.is_symlink()
    assert json.loads(real.read_bytes()) == named("second")


def test_a_save_that_does_not_fit_leaves_the_old_file_whole(daemon):
    before = daemon.config_path.read_bytes()
    with files_up_to(daemon, 100):
        reply = daemon.request("PUT", "config", named("second"))
    assert reply.status >= 500
    assert f"cannot save {daemon.config_path}" in reply.json["detail"]
    expect_untouched(daemon, before)
    daemon.ok("PUT", "config", named("third"))


def kill_during_save(daemon, config, delay_s):
    body = json.dumps(config).encode()
    with socket.create_connection((daemon.host, daemon.port)) as connection:
        connection.sendall(b"PUT /api/v1/config HTTP/1.1\r\nHost: 127.0.0.1\r\n"
                           b"Content-Type: application/json\r\n"
                           b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        time.sleep(delay_s)
        daemon.kill()


@pytest.mark.parametrize("seed", range(4))
def test_kills_during_saves_leave_the_old_or_the_new_file(start, seed):
    """200 in all. The delay of the kill homes in on the moment at which the file changes."""
    daemon = start(named("first"))
    chance = random.Random(seed)
    delay_s, landed = 0.002, 0
    for number in range(50):
        old, new = saved(daemon), named(f"save {number}")
        kill_during_save(daemon, new, delay_s * chance.uniform(0.5, 1.5))
        assert saved(daemon) in (old, new)
        for copy in daemon.folder.glob("*.last-good"):
            assert json.loads(copy.read_bytes())["chains"] == new["chains"]
        landed += saved(daemon) == new
        delay_s = min(delay_s * (0.8 if saved(daemon) == new else 1.25), 0.5)
        daemon.start()
        assert running(daemon) == saved(daemon)
    assert 0 < landed < 50
    daemon.ok("PUT", "config", named("last"))
    assert sorted(os.listdir(daemon.folder)) == [
        "config.json", "config.json.last-good", "log", "state"]


@pytest.mark.parametrize("gamma", [2.2, 2.2000000000000006])
def test_export_then_import_gives_the_same_configuration_and_output(start, gamma):
    frame = range(0, 256, 4)
    first = start({**sign(PANEL, width=8, height=8, gamma=gamma, layout={"rotation": 180}),
                   "name": "Gleis \u201c2\u201d \U0001f686"})
    light = [(value / 255) ** gamma for value in reversed(frame)]
    first.put_frame(frame)
    first.expect_light("panel", light)
    export = first.ok("GET", "config")

    second = start({"version": 1, "chains": [], "displays": []})
    second.ok("PUT", "config", export.body, {"Content-Type": "application/json"})
    assert f'"gamma": {gamma},' in second.config_path.read_text(encoding="utf-8")
    for _ in range(2):
        again = second.ok("GET", "config")
        assert (again.json, again.headers["ETag"]) == (first.config, export.headers["ETag"])
        second.put_frame(frame)
        second.expect_light("panel", light)
        restart(second)


def with_defaults(value, schema):
    if "oneOf" in schema:
        schema, = [each for each in schema["oneOf"]
                   if jsonschema.Draft7Validator(each).is_valid(value)]
    if isinstance(value, list):
        return [with_defaults(item, schema["items"]) for item in value]
    if not isinstance(value, dict):
        return value
    rules = schema["properties"]
    return {**{key: rule["default"] for key, rule in rules.items() if "default" in rule},
            **{key: with_defaults(item, rules[key]) for key, item in value.items()}}


def test_absent_keys_behave_as_the_schemas_defaults_say(start):
    bare = sign(PANEL, TICKER, LAMPS, width=130)
    del bare["displays"][0]["gamma"], bare["displays"][0]["color"]
    full = with_defaults(bare, json.loads(run("--schema").stdout))
    assert full["chains"][0]["segments"] and full["chains"][1]["bus"]["clk_hz"]
    gamma = full["displays"][0]["gamma"]

    reports = []
    for config in (bare, full):
        daemon = start(config)
        daemon.put_frame([128] * 130)
        daemon.expect_light("panel", [(128 / 255) ** gamma] * 64)
        report = daemon.ok("POST", "config/check", config).json
        reports.append([report[key] for key in ("chains", "displays", "warnings")])
    assert reports[0] == reports[1]


def test_check_describes_a_configuration_without_applying_it(daemon):
    before = daemon.config_path.read_bytes()
    layout = {"module": {"width": 8, "height": 1},
              "grid": {"serpentine": True, "alternate_upside_down": True}}
    new = sign(TICKER, width=16, height=2, layout=layout, sacn={"universe": 7})
    report = daemon.ok("POST", "config/check", new).json
    display, = report["displays"]
    assert display["patch"] == {"sacn": [{"universe": 7, "first_slot": 1, "last_slot": 32}]}
    assert [(each["x"], each["y"], each["rotation"], each["chain"], each["first_chip"])
            for each in display["modules"]] == [
        (0, 0, 0, "ticker", 0), (8, 0, 0, "ticker", 1),
        (8, 1, 180, "ticker", 2), (0, 1, 180, "ticker", 3)]
    assert report["chains"][0]["leds"] == 32
    expect_untouched(daemon, before)
