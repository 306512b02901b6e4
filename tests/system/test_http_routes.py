# SPDX-License-Identifier: MIT
"""Every route but the frame's, and the document that describes them."""

import json
import re
from pathlib import Path

import jsonschema
import pytest

import openapi
from harness import LAMPS, PANEL, SOURCE, TICKER, Daemon, eventually, sign
from packets import Sender, art_dmx, ddp, sacn_data
from web import Events, problem

OPENAPI_SCHEMA = Path("/usr/share/openapi-specification/schemas/v3.0/schema.json")
JSON = {"Content-Type": "application/json"}


def three_chains(**display):
    return sign(PANEL, TICKER, LAMPS, width=13, height=10, **display)


@pytest.fixture(scope="module")
def daemon(tmp_path_factory):
    config = three_chains(sacn={"universe": 1}, artnet={"universe": 0}, ddp={})
    daemon = Daemon(tmp_path_factory.mktemp("routes"), config).start()
    yield daemon
    daemon.stop()


def test_the_document_is_openapi(daemon):
    jsonschema.validate(openapi.DOCUMENT, json.loads(OPENAPI_SCHEMA.read_text()))
    assert daemon.ok("GET", "openapi.json").json == openapi.DOCUMENT


@pytest.mark.parametrize("name", ["Message", "Test"])
def test_the_document_has_every_option(daemon, name):
    served = daemon.ok("GET", f"{name.lower()}/schema").json["properties"]
    described = openapi.DOCUMENT["components"]["schemas"][name]["properties"]
    assert served.keys() == described.keys()
    assert all(served[key]["enum"] == value["enum"]
               for key, value in described.items() if "enum" in value)


def test_every_operation_answers_as_described(daemon):
    bodies = {
        "PATCH /displays/{id}": {"brightness": 1},
        "PUT /displays/{id}/frame": bytes(130),
        "PUT /displays/{id}/message": {"text": "Hi", "ttl_ms": 60000},
        "PUT /displays/{id}/test": {"pattern": "walk"},
        "PATCH /chains/{id}": {},
        "PATCH /chains/{id}/sim": {"open_leds": []},
        "PUT /config": daemon.config,
        "POST /config/check": daemon.config,
    }
    for method, path in sorted(openapi.operations() - {("GET", "/events")}, reverse=True):
        url = path.replace("displays/{id}", "displays/main").replace("{id}", "panel")
        url = url if "servers" in openapi.DOCUMENT["paths"][path] else url[1:]
        reply = openapi.call(daemon, method, url, bodies.get(f"{method} {path}"))
        assert reply.status < 300, (method, path, reply.body)
        openapi.call(daemon, "GET", "status")
    assert openapi.call(daemon, "GET", "displays/none").status == 404
    openapi.call(daemon, "GET", "displays/main/frame", headers={"Accept": "application/json"})


def test_senders_in_the_status_are_as_described(daemon):
    def check():
        Sender(daemon, "sacn").send(sacn_data(1, [1]), sacn_data(9, [1]))
        Sender(daemon, "artnet").send(art_dmx(0, [1, 2]))
        Sender(daemon, "ddp").send(ddp([1]))
        inputs = openapi.call(daemon, "GET", "status").json["inputs"]
        assert inputs["sacn"]["unused_universes"] and inputs["ddp"]["sources"]
        assert inputs["artnet"]["universes"][0]["sources"]
    eventually(check)


def test_the_demo_and_the_examples_are_as_described(start):
    demo = start(None)
    openapi.call(demo, "GET", "status")
    events = Events(demo)
    openapi.validate("Status", events.next("status"))
    openapi.validate("Preview", events.next("preview"))
    examples = openapi.call(demo, "GET", "examples").json["examples"]
    assert {each["name"] for each in examples} == \
        {path.stem for path in (SOURCE / "examples").glob("*.json")}
    for example in examples:
        assert openapi.call(demo, "POST", "config/check", example["config"]).status == 200


def test_the_validator_objects_to_a_wrong_reply():
    for wrong in {"open": 3}, {"open": [], "more": 1}, {}:
        with pytest.raises(jsonschema.ValidationError):
            openapi.validate("Faults", wrong)


def test_unknown_things_are_named(daemon):
    problem(daemon.request("PUT", "displays/side/frame", b"\0"), 404, '"side"', "has: main")
    problem(daemon.request("GET", "chains/main"), 404, '"main"', "panel, ticker, lamps")
    problem(daemon.request("GET", "displays/%ff%0d%0a" + "m" * 300), 404, "no display")
    for path in "stats", "displays//frame", "displays/main/frame/x", "/../proto/openapi.json":
        problem(daemon.request("GET", path), 404, "nothing at")


def test_a_wrong_method_is_told_the_right_ones(daemon):
    reply = daemon.request("POST", "displays/main/frame", bytes(130))
    problem(reply, 405, "POST")
    assert set(reply.headers["Allow"].split(", ")) == {"GET", "HEAD", "PUT", "DELETE"}
    assert daemon.request("PUT", "/", b"").headers["Allow"] == "GET, HEAD"


def test_head_has_no_body(daemon):
    reply = daemon.ok("HEAD", "displays/main/frame")
    assert (reply.headers["Content-Length"], reply.body) == ("130", b"")


@pytest.mark.parametrize("body, headers, status, words", [
    ({"brightness": 1.5}, None, 400, ["brightness", "1"]),
    ({"brightness": 0.5, "blank": "yes"}, None, 400, ["blank"]),
    ({"brigthness": 0.5}, None, 400, ["brigthness", "brightness"]),
    ([], None, 400, ["object"]),
    (b"", JSON, 400, ["empty"]),
    (b'{"blank": true', JSON, 400, ["line 1", "column"]),
    ('{\n“blank”: true}'.encode(), JSON, 400, ["line 2", "column 1", "quot"]),
    (b'{"blank": true, "blank": true}', JSON, 400, ["line 1", "blank"]),
    (b'{"blank\xe9": true}', JSON, 400, ["line 1", "UTF-8"]),
    (b"[" * 10000, JSON, 400, ["32"]),
    (b'{"blank": true}' + b" " * 70000, JSON, 413, ["65536"]),
    (b"<blank/>", {"Content-Type": "text/xml"}, 415, ["text/xml"]),
], ids=lambda value: str(value)[:20])
def test_a_bad_body_changes_nothing(daemon, body, headers, status, words):
    problem(daemon.request("PATCH", "displays/main", body, headers), status, *words)
    assert (daemon.display()["brightness"], daemon.display()["blank"]) == (1, False)


def test_options_in_the_wrong_place_are_not_ignored(daemon):
    problem(daemon.request("PUT", "displays/main/message?ttl_ms=5", {"text": "x"}), 400, "query")


def test_brightness_and_blanking(start):
    daemon = start(sign(PANEL, width=64))
    daemon.put_frame([255] * 64)
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    body = '{"brightness": 0.5, /* half */}'.encode("utf-16")
    assert daemon.ok("PATCH", "displays/main", body, form).json["brightness"] == 0.5
    daemon.expect_light("panel", [0.5] * 64, 0.01)
    daemon.ok("PATCH", "displays/main", {"blank": True})
    daemon.expect_light("panel", [0] * 64)


def test_messages_and_patterns_come_and_go(start):
    daemon = start(three_chains())
    font = daemon.ok("GET", "fonts").json["fonts"][0]
    for method, route, body, kind in [
        ("PUT", "message", {"text": "Gate 4", "font": font}, "message"),
        ("PUT", "test", {"pattern": "grid"}, "test"),
        ("DELETE", "test", None, "message"),
        ("DELETE", "message", None, "none"),
    ]:
        daemon.ok(method, f"displays/main/{route}", body)
        assert daemon.ok("GET", "displays/main").json["source"]["kind"] == kind
    problem(daemon.request("PUT", "displays/main/test", {"pattern": "plaid"}), 400, "walk")


def test_a_chain_has_controls(daemon):
    assert "gain" in daemon.ok("GET", "chains/panel/schema").json["properties"]
    assert daemon.ok("PATCH", "chains/panel", {"gain": 100}).json["controls"] == {"gain": 100}
    problem(daemon.request("PATCH", "chains/panel", {"gain": 256}), 400, "gain", "255")
    assert daemon.ok("GET", "chains/panel").json["controls"] == {"gain": 100}


def test_simulated_faults_are_set_whole_or_not_at_all(start):
    daemon = start(sign(TICKER, width=32))
    path = "chains/ticker/sim"
    assert daemon.ok("PATCH", path, {"open_leds": [9, 3]}).json["open_leds"] == [3, 9]
    problem(daemon.request("PATCH", path, {"open_leds": [], "unplugged": [4]}), 400, "0 to 3")
    problem(daemon.request("PATCH", path, {"open_leds": [32]}), 400, "open_leds[0]", "0 to 31")
    problem(daemon.request("PATCH", path, {"open_leds": 3}), 400, "list")
    problem(daemon.request("PATCH", path, {"open": []}), 400, "open_leds")
    daemon.ok("PATCH", path, {"unplugged": []})
    assert daemon.sim("ticker")["open_leds"] == [3, 9]
    found = openapi.call(daemon, "POST", "displays/main/pixel-test").json
    assert [each["x"] for each in found["open"]] == [3, 9]
    assert daemon.ok("GET", "displays/main/faults").json == found


def test_a_real_chain_has_a_trace_but_no_simulation(start, tmp_path):
    config = sign(TICKER, width=32)
    config["chains"][0]["bus"]["device"] = str(tmp_path / "absent")
    daemon = start(config, arguments=("--listen", "127.0.0.1:0"))
    problem(daemon.request("GET", "chains/ticker/sim"), 409, "--simulate")
    problem(daemon.request("PATCH", "chains/ticker/sim", {}), 409, "--simulate")
    trace = daemon.ok("GET", "chains/ticker/trace")
    assert b"$enddefinitions" in trace.body
    assert "ticker.vcd" in trace.headers["Content-Disposition"]
    eventually(lambda: problem(daemon.request("GET", "/healthz"), 503, "ticker"))
    assert 'ledsignd_chain_state{chain="ticker",state="offline"} 1\n' in \
        daemon.ok("GET", "/metrics").body.decode()


def test_the_pixel_test_says_why_it_cannot_run(start):
    config = sign(TICKER, width=32)
    del config["chains"][0]["bus"]["dout"]
    problem(start(config).request("POST", "displays/main/pixel-test"), 409, "dout")


def test_the_configuration_is_replaced_only_from_the_present_one(start):
    daemon = start(sign(TICKER, width=32, gamma=2.2))
    old = daemon.ok("GET", "config")
    assert old.json == daemon.config and b"2.2000" not in old.body
    new = {**old.json, "name": "Platform 2"}
    assert daemon.ok("POST", "config/check", new).json["displays"][0]["channels"] == 32
    assert daemon.status()["name"] != "Platform 2"

    etag = daemon.ok("PUT", "config", new, {"If-Match": old.headers["ETag"]}).headers["ETag"]
    assert etag == daemon.status()["config_etag"] != old.headers["ETag"]
    problem(daemon.request("PUT", "config", old.json, {"If-Match": old.headers["ETag"]}), 412)
    assert json.loads(daemon.config_path.read_text()) == daemon.ok("GET", "config").json == new
    for match in "*", f"W/{etag}", f'"other", {etag}', etag.strip('"'):
        daemon.ok("PUT", "config", new, {"If-Match": match})


def test_a_check_gives_back_the_document_as_plain_json(daemon):
    config = three_chains(brightness=0.1 + 0.2)
    saved = f"// exported\n{json.dumps(config)}".encode("utf-16")
    assert daemon.ok("POST", "config/check", saved, JSON).json["config"] == config


@pytest.mark.parametrize("method, path", [("PUT", "config"), ("POST", "config/check")])
def test_a_bad_configuration_is_placed(daemon, method, path):
    def attempt(status, **changes):
        return problem(daemon.request(method, path, {**daemon.config, **changes}), status)

    assert attempt(400, http={"listen": "8080"})["place"] == "http.listen"
    assert attempt(400, http={"allowed_hosts": ["http://a"]})["place"] == "http.allowed_hosts[0]"
    files = {name: str(daemon.folder / name) for name in ("certificate_file", "key_file")}
    assert attempt(422, http=files)["place"].startswith("http.")
    chains = three_chains()["chains"]
    chains[1]["bus"]["device"] = str(daemon.log_path)
    assert attempt(422, chains=chains)["place"] == "chains[1].bus.device"
    assert daemon.ok("GET", "config").json == daemon.config


def test_files_are_typed_cached_and_confined(daemon):
    types = {".html": "text/html", ".css": "text/css", ".js": "text/javascript",
             ".mjs": "text/javascript", ".svg": "image/svg+xml"}
    for path in (SOURCE / "web").rglob("*"):
        if path.suffix in types:
            reply = daemon.ok("GET", f"/{path.relative_to(SOURCE / 'web')}")
            assert reply.body == path.read_bytes()
            assert reply.headers.get_content_type() == types[path.suffix]
    page = daemon.ok("GET", "/")
    assert page.body == (SOURCE / "web/index.html").read_bytes()
    assert page.headers["X-Content-Type-Options"] == "nosniff"
    assert "default-src 'none'" in page.headers["Content-Security-Policy"]
    assert "unsafe" not in page.headers["Content-Security-Policy"]
    again = daemon.request("GET", "/", headers={"If-None-Match": page.headers["ETag"]})
    assert (again.status, again.body) == (304, b"")


def test_every_metric_has_a_sample_and_follows_the_status(start):
    config = three_chains(sacn={"universe": 1})
    config["name"] = 'a "b" \\c'
    for chain in config["chains"]:
        chain["electrical"] = {"resistor_ohm": 1000, "led_supply_v": 5, "led_forward_v": 2}
    daemon = start(config)
    Sender(daemon, "sacn").send(sacn_data(1, [255] * 130), b"nonsense")
    eventually(lambda: daemon.status()["inputs"]["sacn"]["bad_packets"] == 1)
    text = daemon.ok("GET", "/metrics").body.decode()
    samples = dict(line.rsplit(" ", 1) for line in text.splitlines() if line[0] != "#")
    assert set(re.findall(r"# TYPE (\S+)", text)) == {name.split("{")[0] for name in samples}
    assert samples['ledsignd_input_bad_packets_total{protocol="sacn"}'] == "1"
    assert samples['ledsignd_chain_state{chain="ticker",state="offline"}'] == "0"
    assert r'name="a \"b\" \\c"}' in text
