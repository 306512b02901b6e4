# SPDX-License-Identifier: MIT
"""Looks at what a daemon makes of its streams."""

from harness import TICKER, eventually, sign

# No stream of a test is to be lost, or cut at its deadline, because the machine is busy.
PATIENT = {"timeout_ms": 600000}


def streamed(width=32, *, settings=None, **display):
    """A patient sign with a mono display of this width; settings go to the top level."""
    config = sign({**TICKER, "chips": -(-width // 8)}, width=width, **display)
    config["input"] = {"frame_deadline_ms": 1000}
    config.update({key: dict(PATIENT) for key in ("sacn", "artnet", "ddp") if key in display})
    for key, values in (settings or {}).items():
        config[key].update(values)
    return config


def inputs(daemon, protocol="sacn"):
    return daemon.status()["inputs"][protocol]


def expect_packets(daemon, count, protocol="sacn"):
    """Waits until the daemon has dealt with this many packets, and gives the protocol's status."""
    def check():
        status = inputs(daemon, protocol)
        assert status["packets"] >= count
        return status
    return eventually(check)


def expect_frame(daemon, channels, kind=None, display="main", send=None):
    """Waits for a picture. send, if given, is called before each look."""
    def check():
        if send:
            send()
        assert daemon.frame(display) == bytes(channels)
        assert kind is None or daemon.display(display)["source"]["kind"] == kind
    eventually(check)
