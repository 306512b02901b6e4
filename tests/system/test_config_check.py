# SPDX-License-Identifier: MIT
"""Configuration files, through --check and --schema."""

import json

import jsonschema
import pytest
from harness import LAMPS, PANEL, SOURCE, TICKER, run, sign

# Every release must read this file, so it is never edited.
VERSION_1 = SOURCE / "tests/system/fixtures/version-1.json"
TEXT = VERSION_1.read_text(encoding="utf-8")
GOOD_FILES = [VERSION_1, *sorted((SOURCE / "examples").glob("*.json"))]
REMOVE = object()


@pytest.fixture
def check(tmp_path):
    def check_one(content):
        path = tmp_path / "sign.json"
        path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
        return run("--check", "--config", path)
    return check_one


@pytest.fixture(scope="module")
def schema():
    return json.loads(run("--schema").stdout)


@pytest.fixture(scope="module")
def report():
    result = run("--check", "--config", VERSION_1)
    assert result.returncode == 0, result.stderr
    return result.stdout


def changed(path, value):
    """The fixture, with the value at a dotted path set or removed."""
    config = parent = json.loads(TEXT)
    *steps, last = [int(step) if step.isdigit() else step for step in path.split(".")]
    for step in steps:
        parent = parent[step]
    if value is REMOVE:
        del parent[last]
    else:
        parent[last] = value
    return config


def expect_refusal(result, *words):
    assert (result.returncode, result.stdout) == (2, "")
    for word in ("sign.json", *words):
        assert word in result.stderr


def test_the_report_gives_size_universes_rate_current_and_heat(report):
    lines = [" ".join(line.split()) for line in report.splitlines()]
    for line in [
        "chain video: 12 x my9268 in each of 2 lanes, 1/4 scan, 1536 LEDs, "
        "on /dev/gpiochip1 (gpio-registers)",
        "display video: 32x16 rgb, 1536 channels, on video",
        "sACN universe 10, slots 4 to 510",
        "sACN universes 11 to 12, slots 1 to 510",
        "sACN universe 13, slots 1 to 9",
        "Art-Net universe 0, slots 1 to 64",
        "DDP offset 300, 1536 bytes",
        "LED current 25.0 mA",
    ]:
        assert line in lines
    for start in ("frame rate", "dissipation", "greatest ambient", "warning: chains[0]"):
        assert any(line.startswith(start) for line in lines), start


FORMS = {
    "bom": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without a mark": TEXT.encode("utf-16-be"),
    "upper case": TEXT.replace("max6978", "MAX6978").replace('"i2c"', '"I2C"').encode(),
    "decimal address": TEXT.replace('"0x20"', "32").encode(),
    "whole reals": TEXT.replace('"chips": 4', '"chips": 4.0').encode(),
    "comments": ("// Platform\n" + TEXT.replace('"chains": [', '"chains": /* all */ [')).encode(),
    "trailing commas": TEXT.replace(" }", ", }").replace("24]", "24,]").encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_file_as_people_save_it_reads_like_a_clean_one(check, report, form):
    assert FORMS[form] != TEXT.encode()
    result = check(FORMS[form])
    assert (result.returncode, result.stdout) == (0, report), result.stderr


DAMAGE = {
    "line 4, column 22: byte 0xFC is not UTF-8": TEXT.encode("cp1252"),
    "line 3, column 3: a typographic": TEXT.replace('"version"', "\u201cversion\u201d").encode(),
    'line 4, column 3: duplicate key "version"': TEXT.replace('"name"', '"version"').encode(),
    "line 11, column 3: the JSON is cut short": TEXT[:TEXT.index('"chains"')].encode(),
    "line 1, column 1: it is empty": b"",
    "a configuration is an object": b"[]",
    "too many levels of nesting; the limit is 32": b"[" * 100000,
    "too large; the limit is 16777216 bytes": b" " * (16 * 2**20 + 1),
}


@pytest.mark.parametrize("message", DAMAGE)
def test_an_unreadable_file_gets_its_cause(check, message):
    expect_refusal(check(DAMAGE[message]), message)


# Those that the schema can see too: the change, then words that the message must have.
TABLE_FAULTS = [
    ("version", REMOVE, "version: is missing"),
    ("version", 2, "version 2 is newer", "upgrade"),
    ("display", [], 'did you mean "displays"?'),
    ("chains.2.bus.dinn", 1, "chains[2].bus.dinn", 'did you mean "din"?'),
    ("chains.2.bus.din", REMOVE, "chains[2].bus.din: is missing"),
    ("chains.2.bus.gck", 1, "chains[2].bus.gck", "is for a my9268, not a max6978"),
    ("chains.3.bus.din", 1, "chains[3].bus.din", "not for a bus of type spi"),
    ("chains.2.din", 1, "chains[2].din", 'belongs within "bus"'),
    ("chains.2.bus.chips", 1, "chains[2].bus.chips", 'outside "bus"'),
    ("chains.2", {"prat": "max6978"}, "chains[2].prat", 'did you mean "part"?'),
    ("chains.2.part", "max69788", "chains[2].part", 'did you mean "max6978"?'),
    ("chains.2.chips", 0, "chains[2].chips", "from 1 to 256"),
    ("chains.2.bus", "gpio", "chains[2].bus: must be an object"),
    ("chains.2.bus.device", "", "chains[2].bus.device: is empty"),
    ("chains.0.bus.type", "i2c", "chains[0].bus.type", "use one of gpio, gpio-registers"),
    ("chains.4.bus.addresses.1", 33, "chains[4].bus.addresses[1]", "0x20, 0x24, 0x60 or 0x64"),
    ("chains.0.id", "a/b", "chains[0].id", "URL"),
    ("displays.0.id", "", "displays[0].id", "URL"),
    ("displays.0.chains", [], "displays[0].chains: is empty"),
    ("displays.1.layout.grid.serpentin", True, "displays[1].layout.grid.serpentin", "serpentine"),
    ("displays.0.sacn.universe", 64000, "displays[0].sacn.universe", "from 1 to 63999"),
]
SPI_CHAIN = {"id": "lamps", "part": "max6978", "chips": 5, "bus": {
    "type": "spi", "device": "/dev/spidev2.0", "gpio_device": "/dev/gpiochip0", "le": 1}}
CROSS_FAULTS = [
    ("chains.1.id", "panel", "chains[1].id", "already the id of chains[0]"),
    ("displays.2.id", "main", "displays[2].id", "already the id of displays[0]"),
    ("displays.2.chains.1", "stirp", "displays[2].chains[1]", 'did you mean "strip"?'),
    ("displays.2.chains.1", "ticker", "displays[2].chains[1]", "listed twice"),
    ("displays.3.chains.0", "panel", "displays[3].chains[0]", 'belongs to display "main"'),
    ("displays.0.width", 33, "displays[0]", "264", "256"),
    ("chains.0.bus.rows.2", 11, "line 11", "chains[0].bus.dck", "chains[0].bus.rows[2]"),
    ("chains.3.bus.le", 5, "line 5", "chains[2].bus.din", "chains[3].bus.le"),
    ("chains.2.bus.le", "GPIO16", "line GPIO16", "chains[2].bus.le", "chains[3].bus.le"),
    ("chains.3", {**LAMPS, "id": "strip"},
     "chains[4].bus.addresses[0]", "0x20", "chains[3].bus.addresses[0]"),
    ("chains.4", {**SPI_CHAIN, "bus": {**SPI_CHAIN["bus"], "device": "/dev/spidev1.0"}},
     "chains[4].bus.device", "/dev/spidev1.0 is already used by chains[3]"),
    ("chains.4", {**SPI_CHAIN, "bus": {**SPI_CHAIN["bus"], "pwm_device": "pwmchip0",
                                       "pwm_channel": 1}},
     "chains[4].bus.pwm_device", "channel 1 of pwmchip0 is already used by chains[3]"),
    ("chains.4", {**SPI_CHAIN, "bus": {**SPI_CHAIN["bus"], "pwm_channel": 1,
                                       "pwm_device": "/sys/class/pwm/pwmchip0"}},
     "chains[4].bus.pwm_device", "pwmchip0 is already used by chains[3]"),
    ("http.listen", "8080", "http.listen", "ADDR:PORT"),
]


@pytest.mark.parametrize("fault", TABLE_FAULTS + CROSS_FAULTS, ids=lambda fault: fault[0])
def test_an_error_names_the_place_and_the_remedy(check, schema, fault):
    config = changed(*fault[:2])
    expect_refusal(check(config), *fault[2:])
    assert jsonschema.Draft7Validator(schema).is_valid(config) == (fault in CROSS_FAULTS)


def test_a_newer_format_is_named_before_its_new_keys(check):
    expect_refusal(check({"signs": [], "version": 3}), "version 3 is newer")


def test_the_number_of_leds_has_a_limit(check):
    chains = [{**PANEL, "id": f"c{n}", "chips": 256, "scan": 8,
               "bus": {**PANEL["bus"], "device": f"chip{n}", "di": list(range(30, 46)),
                       "rows": [1, 2, 3]}} for n in range(3)]
    assert check(sign(*chains[:2], width=1024, height=1024)).returncode == 0
    expect_refusal(check(sign(*chains, width=1)), "chains[2]", "1572864 LEDs", "limit is 1048576")


def test_a_huge_display_on_a_small_chain_is_refused(check):
    layout = {"leds": [{"led": 0, "x": 0, "y": 0}]}
    expect_refusal(check(sign(TICKER, width=60000, height=60000, layout=layout)), "the limit is")


def test_an_unused_chain_is_a_warning(check):
    result = check({**sign(TICKER, width=32), "chains": [TICKER, LAMPS]})
    assert result.returncode == 0
    assert 'warning: chains[1]: no display uses chain "lamps"' in result.stdout


@pytest.mark.parametrize("path", GOOD_FILES, ids=lambda path: path.name)
def test_the_daemon_and_the_schema_accept(schema, path):
    assert run("--check", "--config", path).returncode == 0
    jsonschema.Draft7Validator(schema).validate(json.loads(path.read_bytes()))


def every_key(schema, place=""):
    for key, rule in schema.get("properties", {}).items():
        yield f"{place}.{key}", rule
        yield from every_key(rule, f"{place}.{key}")
    for inner in schema.get("oneOf", []) + [schema[key] for key in ["items"] if key in schema]:
        yield from every_key(inner, place)


def test_every_key_has_a_label_help_and_a_default_that_fits(schema):
    jsonschema.Draft7Validator.check_schema(schema)
    keys = list(every_key(schema))
    assert ".chains.bus.din" in dict(keys)
    for place, rule in keys:
        assert rule.get("title") and rule.get("description"), place
        if "default" in rule:
            assert jsonschema.Draft7Validator(rule).is_valid(rule["default"]), place


@pytest.mark.parametrize("page", ["configuration.md", "ledsignd.conf.5.scd"])
def test_the_manuals_example_works(check, page):
    text = (SOURCE / "docs" / page).read_text(encoding="utf-8")
    result = check(text[text.index("\n{\n"):text.index("\n}\n") + 2].encode())
    assert result.returncode == 0, result.stderr
