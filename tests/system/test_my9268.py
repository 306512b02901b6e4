# SPDX-License-Identifier: MIT
"""MY9268 chains, from the HTTP API to the wires and the models' light."""

import json
import random
import re
import struct

import pytest
from harness import PANEL, TICKER, eventually, run, sign

LEDS = 64
HALF_A_STEP = 0.5 / 65535


def panel(bus=None, **chain):
    chain = {**PANEL, **chain, "bus": {**PANEL["bus"], **(bus or {})}}
    return sign(chain, width=16 * chain["chips"], height=chain["scan"] * len(chain["bus"]["di"]))


def show_noise(daemon, leds):
    generator = random.Random(leds)
    greys = [0, 65535] + [generator.randrange(65536) for _ in range(leds - 2)]
    daemon.put_frame(struct.pack(f">{leds}H", *greys), "depth=16")
    daemon.expect_light("panel", [grey / 65535 for grey in greys], HALF_A_STEP)
    return greys


def changes(vcd):
    """Yields the time, the signal, and the levels after each change."""
    header, body = vcd.split("$enddefinitions $end")
    names = dict(re.findall(r"\$var wire 1 (\S+) (\S+)", header))
    levels, time = {}, 0
    for token in body.split():
        if token[0] == "#":
            time = int(token[1:])
        elif token[0] in "01":
            name = names[token[1:]]
            known = name in levels
            levels[name] = int(token[0])
            if known:
                yield time, name, levels


class Wires:
    """A trace read by the datasheet alone, as what lies between one instruction and the next."""

    class Span:
        def __init__(self):
            self.latches, self.gck_times, self.row_changes = [], [], []

    def __init__(self, vcd, lanes):
        self.spans = [self.Span()]
        bits, clocks = [""] * lanes, 0
        for time, name, levels in changes(vcd):
            span = self.spans[-1]
            if name == "gck":
                span.gck_times.append(time)
            elif name.startswith("row"):
                rows = {key: level for key, level in levels.items() if key.startswith("row")}
                span.row_changes.append((len(span.gck_times), rows))
            elif name == "dck" and levels["dck"]:
                clocks += levels["lat"]
                bits = [bits[lane] + str(levels[f"di{lane}"]) for lane in range(lanes)]
            elif name == "lat" and not levels["lat"]:
                assert clocks in (0, 4)
                if clocks:
                    self.spans.append(self.Span())
                else:
                    span.latches.append((len(span.gck_times), [
                        [int(word, 2) for word in re.findall(".{1,16}", lane)] for lane in bits]))
                bits, clocks = [""] * lanes, 0

    def commands(self, span):
        return [word for lane in self.spans[span].latches[0][1] for word in lane]

    def greys(self, span):
        scans = [lanes for _, lanes in self.spans[span].latches[1:]]
        return [word for lane in zip(*scans) for scan in lane for word in reversed(scan)]


def trace(daemon, lanes=1):
    return Wires(daemon.ok("GET", "chains/panel/trace").body.decode(), lanes)


@pytest.mark.parametrize("chain, bus, command", [
    ({}, {}, 0x05FF),
    ({"scan": 4, "chips": 1, "segments": 64, "ghost_abatement": True},
     {"di": [10, 9, 7], "rows": [22, 23, 24, 25]}, 0x0AFF),
    ({"scan": 8, "chips": 3}, {"rows": [22, 23, 24], "gck_hz": 16000000, "black_ns": 100}, 0x0DFF),
])
def test_the_trace_follows_the_datasheet(start, chain, bus, command):
    config = panel(bus, **chain)
    chain = {"segments": 256, **config["chains"][0]}
    bus, scan, segments = chain["bus"], chain["scan"], chain["segments"]
    lanes, slot_edges = len(bus["di"]), 2 * (32768 // segments + 1)
    daemon = start(config)
    greys = show_noise(daemon, 16 * chain["chips"] * scan * lanes)

    wires = trace(daemon, lanes)
    assert [len(span.gck_times) for span in wires.spans] == [0, 0, 2 * (32768 + segments) * scan, 0]
    for span in (1, 2):
        assert wires.commands(span) == [command] * 16 * chain["chips"] * lanes
        assert wires.greys(span) == greys
    frame = wires.spans[2]
    assert all(0 < edges < len(frame.gck_times) for edges, _ in frame.latches)

    step_ns = 1e9 / bus["gck_hz"] / 2
    rows_from = dict((-(-edges // slot_edges), rows) for edges, rows in frame.row_changes)
    assert all(edges % slot_edges in (0, slot_edges - 1) for edges, _ in frame.row_changes)
    for slot in range(segments * scan):
        times = frame.gck_times[slot * slot_edges:(slot + 1) * slot_edges + 1]
        assert all(abs(b - a - step_ns) < 1 for a, b in zip(times, times[1:slot_edges - 1]))
        if slot + 1 < segments * scan:
            assert times[-1] - times[-3] >= bus.get("black_ns", 1000)
        lines = sum(level << int(name[3:]) for name, level in rows_from.get(slot, {}).items())
        assert lines == (1 << slot % scan if len(bus["rows"]) == scan else slot % scan)


def test_the_open_questions_are_settings(start):
    daemon = start(panel({"row_enable": 23, "row_enable_active_low": True, "rows_active_low": True},
                         black_cycle="first", command_words=1, load_in_dark=True))
    greys = show_noise(daemon, LEDS)
    wires = trace(daemon)
    frame = wires.spans[2]
    assert wires.commands(2) == [0x05FF] * 2
    assert wires.greys(2) == greys
    assert [edges for edges, _ in frame.latches] == [len(frame.gck_times)] * 3
    assert {edges % 258 for edges, _ in frame.row_changes[:-1]} == {1, 2}
    assert (2, {"row0": 1, "row_enable": 0}) in frame.row_changes


def expect_gain(daemon, gain):
    eventually(lambda: daemon.chain("panel")["gain_in_use"] == gain)


def test_gain_changes_at_run_time(start):
    daemon = start(panel(gain=127))
    daemon.put_frame(range(LEDS))
    daemon.expect_light("panel", [value / 255 / 2 for value in range(LEDS)], HALF_A_STEP)
    daemon.ok("PATCH", "chains/panel", {"gain": 63})
    refusal = daemon.request("PATCH", "chains/panel", {"gain": 256})
    assert 400 <= refusal.status < 500 and "255" in refusal.json["detail"]
    daemon.expect_light("panel", [value / 255 / 4 for value in range(LEDS)], HALF_A_STEP)
    expect_gain(daemon, 63)
    wires = trace(daemon)
    assert set(wires.commands(1)) == {0x053F}
    assert wires.greys(1) == [257 * value for value in range(LEDS)]


@pytest.mark.parametrize("electrical, gain", [({}, 15), ({"resistor_ohm": 720}, 30)])
def test_brightness_spends_gain_down_to_3_ma(start, electrical, gain):
    daemon = start(panel(electrical=electrical))
    greys = show_noise(daemon, LEDS)
    daemon.ok("PATCH", "displays/main", {"brightness": 0.0625})
    daemon.expect_light("panel", [grey / 65535 / 16 for grey in greys], HALF_A_STEP)
    expect_gain(daemon, gain)
    scaled = [grey * 16 / (gain + 1) for grey in greys]
    assert trace(daemon).greys(1) == pytest.approx(scaled, abs=1)
    daemon.ok("PATCH", "displays/main", {"brightness": 0})
    daemon.expect_light("panel", [0] * LEDS, 0)


def test_simulated_faults_come_and_go(start):
    daemon = start(panel())
    daemon.put_frame([255] * LEDS)
    daemon.ok("PATCH", "chains/panel/sim", {"open_leds": [3], "unplugged": [1]})
    daemon.expect_light("panel", [led != 3 and led % 32 < 16 for led in range(LEDS)])
    daemon.ok("PATCH", "chains/panel/sim", {"open_leds": [], "unplugged": []})
    daemon.expect_light("panel", [1] * LEDS)


def wall_and_ticker():
    config = panel({"type": "gpio-registers", "device": "pinctrl-rp1", "di": list(range(16)),
                    "dck": 16, "lat": 17, "gck": 18, "rows": [22, 23, 24], "gck_hz": 16000000,
                    "black_ns": 100}, chips=96, scan=8)
    config["displays"][0].update(width=256, height=256, color="rgb")
    config["chains"].append(TICKER)
    config["displays"].append({"id": "line", "width": 32, "height": 1, "chains": ["ticker"]})
    return config


def test_the_largest_sign_runs_beside_a_ticker(start):
    daemon = start(wall_and_ticker())
    daemon.put_frame([255, 0] * 16, display="line")
    show_noise(daemon, 256 * 256 * 3)
    daemon.expect_light("ticker", [1, 0] * 16)
    assert daemon.sim("ticker")["watchdog_trips"] == 0


@pytest.mark.parametrize("config, status, words", [
    (panel(), 0, "no video"),
    (panel({"type": "gpio-registers"}, chips=170), 0, r"170 chips are too many.* 49\.\d % slower"),
    (panel({"rows": [22, 23, 24]}), 2, "bus.rows.*list 1 for a binary address, or 2"),
    (panel({"gck_hz": 16000001}), 2, "gck_hz.*16000000"),
    (panel(scan=3), 2, "scan"),
])
def test_check_explains(tmp_path, config, status, words):
    path = tmp_path / "sign.json"
    path.write_text(json.dumps(config))
    result = run("--check", "--config", path)
    assert result.returncode == status, result.stderr
    assert re.search(words, result.stdout + result.stderr, re.DOTALL), result.stdout + result.stderr
