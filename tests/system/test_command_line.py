# SPDX-License-Identifier: MIT
import json
import re
import signal
import subprocess

import pytest
from harness import LAMPS, PANEL, TICKER, eventually, on_loopback, run, sign, LEDSIGND, SOURCE


def test_help_and_version():
    assert "--simulate" in run("--help").stdout
    assert re.fullmatch(r"ledsignd \d+\.\d+\.\d+\n", run("--version").stdout)


@pytest.mark.parametrize("arguments, words", [
    ([], "--config FILE"),
    (["--check"], "--config FILE"),
    (["--config"], "--config needs a value"),
    (["--colour"], "--colour is not an option"),
    (["sign.json"], "a file goes after --config"),
    (["--check", "--blank", "--config", "x"], "--check and --blank"),
    (["--demo", "--config", "x"], "--simulate"),
    (["--demo", "--listen", "nowhere"], "--listen"),
    (["--config", "/no/such/file.json"], "/no/such/file.json"),
])
def test_a_bad_command_line_exits_with_2(arguments, words):
    result = run(*arguments)
    assert result.returncode == 2
    assert words in result.stderr


def test_blank_tries_every_chain_and_names_those_it_cannot_reach(tmp_path):
    config = sign(TICKER, LAMPS, width=8)
    config["chains"][0]["bus"]["device"] = "/dev/gpiochip999"
    config["chains"][1]["bus"]["device"] = "/dev/i2c-999"
    path = tmp_path / "sign.json"
    path.write_text(json.dumps(config))
    result = run("--blank", "--config", path)
    assert result.returncode == 1
    assert "/dev/gpiochip999" in result.stderr and "/dev/i2c-999" in result.stderr
    assert run("--blank", "--simulate", "--config", path).returncode == 0


def test_a_report_that_cannot_be_written_is_a_failure():
    with open("/dev/full", "w") as full:
        result = subprocess.run([LEDSIGND, "--check", "--config", SOURCE / "examples/demo.json"],
                                stdout=full, stderr=subprocess.PIPE, text=True)
    assert result.returncode == 1 and "cannot write" in result.stderr


def test_the_state_folder_is_made_with_its_parents(start, tmp_path):
    folder = tmp_path / "var/lib/sign"
    start(sign(PANEL, width=8),
          arguments=("--simulate", "--listen", "127.0.0.1:0", "--state-dir", f"{folder}/"))
    assert folder.stat().st_mode & 0o777 == 0o700


def test_a_port_in_use_is_named(start, tmp_path):
    first = start(sign(PANEL, width=8))
    result = run("--simulate", "--config", first.config_path, "--listen", f"127.0.0.1:{first.port}")
    assert result.returncode == 1
    assert str(first.port) in result.stderr and "in use" in result.stderr


@pytest.mark.parametrize("number", [signal.SIGABRT, signal.SIGQUIT])
def test_a_fatal_signal_still_ends_the_daemon(start, number):
    daemon = start(sign(PANEL, TICKER, LAMPS, width=8),
                   prefix=["prlimit", "--core=0", "env", "--default-signal"])
    daemon.process.send_signal(number)
    assert daemon.process.wait(20) == -number
    daemon.kill()


def test_the_demo_moves_on_all_four_parts(start):
    daemon = start(on_loopback(json.loads((SOURCE / "examples/demo.json").read_text())))
    chains = daemon.status()["chains"]
    assert {chain["part"] for chain in chains} == {"my9268", "max6978", "max6964", "max6965"}
    for chain in chains:
        pictures = set()

        def has_moved():
            pictures.add(tuple(daemon.sim(chain["id"])["light"]))
            return len(pictures) >= 3
        eventually(has_moved)
        assert daemon.sim(chain["id"])["violations"] == 0
