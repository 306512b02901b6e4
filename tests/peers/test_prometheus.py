# SPDX-License-Identifier: MIT
"""Prometheus's own checker reads the metrics and the example rules."""

import fcntl
import re
import shutil
import subprocess

import pytest

from harness import BUILD, SOURCE, TICKER, sign

ALERTS = SOURCE / "examples/alerts.yml"


@pytest.fixture(scope="module")
def promtool(tmp_path_factory):
    """Unpacked rather than installed, since installing the package starts a server."""
    program = BUILD / "peers/prometheus/promtool"
    program.parent.mkdir(parents=True, exist_ok=True)
    with open(program.with_suffix(".lock"), "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not program.exists():
            folder = tmp_path_factory.mktemp("prometheus")
            # From Debian 13 on, the checker has a package of its own.
            apart = subprocess.run(["apt-cache", "show", "promtool"], capture_output=True).stdout
            subprocess.run(["apt-get", "-qq", "download", "promtool" if apart else "prometheus"],
                           cwd=folder, check=True)
            subprocess.run(["dpkg-deb", "-x", next(folder.glob("*.deb")), folder], check=True)
            shutil.move(folder / "usr/bin/promtool", program)
            shutil.rmtree(folder)

    def check(*arguments, text=b""):
        result = subprocess.run([program, "check", *arguments], input=text, capture_output=True)
        assert result.returncode == 0, result.stdout + result.stderr
    return check


def test_metrics_pass(start, promtool):
    config = {**sign(TICKER, width=32, sacn={"universe": 1}), "name": 'Gleis "2" \\ Süd'}
    for daemon in start(config), start({"version": 1, "chains": [], "displays": []}):
        promtool("metrics", text=daemon.ok("GET", "/metrics").body)


def test_the_rules_pass_and_name_only_metrics_that_exist(start, promtool):
    promtool("rules", ALERTS)
    metrics = start(sign(TICKER, width=32)).ok("GET", "/metrics").body.decode()
    names = set(re.findall(r"# TYPE (\S+)", metrics))
    assert set(re.findall(r"ledsignd_\w+", ALERTS.read_text())) <= names
    manual = (SOURCE / "docs/monitoring.md").read_text()
    assert set(re.findall(r"`(ledsignd_\w+)`", manual)) == names
