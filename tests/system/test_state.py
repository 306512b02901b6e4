# SPDX-License-Identifier: MIT
"""What outlasts a restart and a power cut."""

import json
import time

import pytest
from harness import PANEL, eventually, sign

SIGN = sign(PANEL, width=8, height=8)

# Every later release must read this.
VERSION_1 = """{"version": 1, "displays": {"main": {
    "blank": true, "brightness": 0.25, "configured_brightness": 1.0,
    "message": {"text": "A", "priority": 7}, "message_ends_unix_ms": 0}}}"""


def stored(daemon):
    path = daemon.state_dir / "state.json"
    return json.loads(path.read_text())["displays"] if path.exists() else {}


def restart_with(daemon, content):
    daemon.stop()
    (daemon.state_dir / "state.json").write_bytes(content)
    daemon.start()


def test_the_message_and_brightness_survive_a_kill(start):
    daemon = start(SIGN)
    daemon.ok("PUT", "displays/main/message", {"text": "Ж"})
    daemon.ok("PATCH", "displays/main", {"brightness": 0.5})
    picture, path = daemon.frame(), daemon.state_dir / "state.json"
    eventually(lambda: path.exists() and "brightness" in path.read_text())
    daemon.kill()
    daemon.start()
    assert any(picture) and daemon.frame() == picture
    assert daemon.display()["effective_brightness"] == 0.5


def test_a_stop_writes_what_is_waiting(start):
    daemon = start(SIGN)
    daemon.ok("PUT", "displays/main/message", {"text": "A"})
    daemon.stop()
    daemon.start()
    assert daemon.display()["source"]["kind"] == "message"
    daemon.ok("DELETE", "displays/main/message")
    daemon.stop()
    daemon.start()
    assert daemon.display()["source"]["kind"] == "none"


def test_frames_and_patterns_are_never_written(start):
    daemon = start(SIGN)
    daemon.put_frame([1] * 64)
    daemon.ok("PUT", "displays/main/test", {"pattern": "walk"})
    daemon.ok("PATCH", "displays/main", {})
    daemon.stop()
    assert not (daemon.state_dir / "state.json").exists()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_version_1_opens_whole(start, encoding):
    daemon = start(SIGN)
    restart_with(daemon, VERSION_1.encode(encoding))
    assert daemon.display()["blank"] and daemon.display()["brightness"] == 0.25
    daemon.ok("PATCH", "displays/main", {"blank": False})
    assert daemon.display()["source"]["priority"] == 7


def test_a_new_brightness_in_the_configuration_outranks_the_stored_one(start):
    daemon = start(sign(PANEL, width=8, height=8, brightness=0.75))
    restart_with(daemon, VERSION_1.encode())
    assert daemon.display()["brightness"] == 0.75


@pytest.mark.parametrize("ends_in_s, shows", [(-1, False), (10 ** 8, True)])
def test_a_stored_message_lives_no_longer_than_its_ttl(start, ends_in_s, shows):
    daemon = start(SIGN)
    entry = {"message": {"text": "A", "ttl_ms": 60000},
             "message_ends_unix_ms": int(time.time() + ends_in_s) * 1000}
    restart_with(daemon, json.dumps({"version": 1, "displays": {"main": entry}}).encode())
    source = daemon.display()["source"]
    assert (source["kind"] == "message") == shows
    assert source.get("ttl_ms", 0) <= 60000


@pytest.mark.parametrize("content", [b"", VERSION_1[:50].encode(), b"[]",
                                     b'{"version": 2, "displays": {}}'])
def test_an_unusable_file_is_kept_and_stops_nothing(start, content):
    daemon = start(SIGN)
    restart_with(daemon, content)
    assert "state.json.unusable" in daemon.log
    assert (daemon.state_dir / "state.json.unusable").read_bytes() == content


def test_a_failed_write_is_reported_and_tried_again(start):
    daemon = start(SIGN)
    path = daemon.state_dir / "state.json"
    path.mkdir()
    daemon.ok("PATCH", "displays/main", {"brightness": 0.5})
    eventually(lambda: any("state.json" in text for text in daemon.status()["warnings"]))
    path.rmdir()
    daemon.stop()
    assert json.loads(path.read_text())["displays"]["main"]["brightness"] == 0.5


def test_a_dragged_slider_does_not_use_up_the_prompt_writes(start):
    daemon = start(SIGN)
    for step in range(100):
        daemon.ok("PATCH", "displays/main", {"brightness": step / 100})
        time.sleep(0.015)
    daemon.ok("PUT", "displays/main/message", {"text": "A"})
    eventually(lambda: "message" in stored(daemon).get("main", {}))


def test_a_display_that_was_absent_or_is_resized_gets_its_message_back(start):
    daemon = start(SIGN)
    daemon.ok("PUT", "displays/main/message", {"text": "A"})
    daemon.ok("PUT", "config", sign(PANEL, width=8, id="other"))
    daemon.ok("PATCH", "displays/other", {"brightness": 0.5})
    for width in (8, 6):
        daemon.ok("PUT", "config", sign(PANEL, width=width, height=8))
        assert daemon.display()["message"] == {"text": "A"}


def test_an_expired_message_leaves_the_file(start):
    daemon = start(SIGN)
    daemon.ok("PATCH", "displays/main", {"blank": True})
    daemon.ok("PUT", "displays/main/message", {"text": "A", "ttl_ms": 200})
    eventually(lambda: "message" not in daemon.display())
    daemon.stop()
    assert stored(daemon) == {"main": {"blank": True}}


def test_an_overruled_brightness_does_not_come_back(start):
    daemon = start(SIGN)
    daemon.ok("PATCH", "displays/main", {"brightness": 0.25})
    for brightness in (0.75, 1):
        daemon.ok("PUT", "config", sign(PANEL, width=8, height=8, brightness=brightness))
        assert daemon.display()["brightness"] == brightness
    daemon.stop()
    assert stored(daemon) == {}
