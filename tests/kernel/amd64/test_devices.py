# SPDX-License-Identifier: MIT
"""Finding devices, and what the daemon says of those that it cannot have."""

from boards import (LAMPS, PWM_TICKER, SMBUS_LAMPS, SPI_TICKER, TICKER, put_random, show_random,
                    sign_of, variant)
from guest import PORTS
from rig import Kind, poll

# It may read everything, so that the build folder can be anywhere.
AS_NOBODY = ("setpriv --reuid=65534 --regid=65534 --clear-groups "
             "--inh-caps=+dac_read_search --ambient-caps=+dac_read_search")
PWM_CHIP = "/sys/class/pwm/pwmchip0"


def on_lines(chain, first, bus):
    """A copy with an id and lines of its own, from first on, and then these keys of the bus."""
    lines = {"din": first, "clk": first + 1, "le": first + 2, "oe": None, "dout": None}
    return variant(variant(chain, lines, id=f"from{first}"), bus)


def test_devices_are_listed(start):
    daemon = start(sign_of(TICKER))
    daemon.expect_state(TICKER, "ok")
    devices = daemon.ok("GET", "devices").json
    assert devices["gpio"].pop()["label"] == "removable"  # whose number moves
    assert {kind: [(each["path"], each["label"]) for each in devices[kind]]
            for kind in devices} == {
        "gpio": [("/dev/gpiochip0", "ledrig"), ("/dev/gpiochip1", "twin"),
                 ("/dev/gpiochip2", "twin")],
        "spi": [("/dev/spidev0.0", "ledrig-spi.0")],
        "i2c": [("/dev/i2c-1", "ledrig-i2c.1"), ("/dev/i2c-2", "ledrig-i2c.2")],
        "pwm": [(PWM_CHIP, "ledrig-pwm.0")],
    }
    lines = devices["gpio"][0]["lines"]
    assert [line["name"] for line in lines] == [f"GPIO{n}" for n in range(30)] + ["NC", "NC"]
    assert {line["offset"]: line["consumer"] for line in lines if "consumer" in line} == {
        29: "heartbeat", **dict.fromkeys([5, 6, 13, 19, 26], "ledsignd")}


def test_the_api_takes_devices_as_it_lists_them(start, log):
    daemon = start(sign_of())
    devices = daemon.ok("GET", "devices").json
    paths = {kind: devices[kind][0]["path"] for kind in devices}
    ticker = variant(SPI_TICKER, {"device": paths["spi"], "gpio_device": paths["gpio"],
                                  "oe": None, "pwm_device": paths["pwm"]})
    lamps = variant(LAMPS, {"device": paths["i2c"]})
    daemon.ok("PUT", "config", sign_of(ticker, lamps))
    for chain in (ticker, lamps):
        show_random(daemon, log, chain)


def test_wrong_names_are_explained_and_move_no_pin(start, log):
    cases = [
        ({"device": "pinctrl-rp1"}, ["there is no GPIO chip pinctrl-rp1", "gpiodetect"]),
        ({"device": "twin"}, ["/dev/gpiochip1 and /dev/gpiochip2", "by its path"]),
        ({"device": "/dev/null"}, ["/dev/null is no GPIO chip", "/dev/gpiochip*"]),
        ({"le": 32}, ["has no line 32", "0 to 31"]),
        ({"le": "LATCH"}, ["no line named LATCH", "gpioinfo"]),
        ({"le": "NC"}, ["lines 30 and 31", "give the offset"]),
        ({"le": "GPIO18"}, ["bus.din and bus.le are both line 18"]),
        ({"le": 29}, ["line 29 of ledrig is busy, held by heartbeat", "another line"]),
    ]
    chains = [on_lines(TICKER, 3 * n, bus) for n, (bus, _) in enumerate(cases)]
    daemon = start(sign_of(*chains))
    for chain, (_, words) in zip(chains, cases):
        daemon.expect_state(chain, "offline", *words)
    assert not log.events(Kind.GPIO)


def test_devices_that_do_not_suit_are_explained(guest, start, undo):
    adapter = "/sys/bus/i2c/devices/i2c-1"
    guest.run(f"echo dummy 0x60 >{adapter}/new_device")
    undo(f"echo 0x60 >{adapter}/delete_device")
    cases = [
        (LAMPS, ["address 0x60 on /dev/i2c-1 is busy", "driver dummy"]),
        (variant(SMBUS_LAMPS, {"device": "/dev/spidev0.0"}), ["is no I2C adapter"]),
        (on_lines(PWM_TICKER, 0, {"pwm_channel": 2}), ["channel 2", "busy, held by a driver"]),
        (on_lines(PWM_TICKER, 3, {"pwm_channel": 3}), ["has no channel 3"]),
        (on_lines(TICKER, 6, {"type": "gpio-registers"}), ["Raspberry Pi", '"ledrig"']),
    ]
    daemon = start(sign_of(*(chain for chain, _ in cases)))
    for chain, words in cases:
        daemon.expect_state(chain, "offline", *words)


def test_a_second_daemon_waits_for_the_first(start, log):
    first = start(sign_of(PWM_TICKER, LAMPS))
    light = put_random(first, PWM_TICKER, 1)
    dimmed = on_lines(PWM_TICKER, 0, {})
    second = start(sign_of(TICKER, LAMPS, dimmed), port=PORTS[1])
    for chain in (TICKER, LAMPS, dimmed):
        second.expect_state(chain, "offline", "busy, held by ledsignd", "stop the other")
    status, output = second.blank()
    assert status != 0 and "busy" in output
    log.expect_light(PWM_TICKER, light)

    first.stop()
    for chain in (TICKER, LAMPS, dimmed):
        second.expect_state(chain, "ok")
    show_random(second, log, LAMPS, 2)


def test_forbidden_devices_work_once_permitted(guest, start, log, undo):
    nodes = "/dev/gpiochip0 /dev/spidev0.0 /dev/i2c-1"
    undo(f"chmod 600 {nodes}")
    chains = [SPI_TICKER, LAMPS]
    daemon = start(sign_of(*chains), prefix=AS_NOBODY)
    daemon.expect_state(SPI_TICKER, "offline", "no permission to use the GPIO chip", "group")
    daemon.expect_state(LAMPS, "offline", "no permission to use the I2C adapter /dev/i2c-1")
    assert len(daemon.ok("GET", "devices").json["gpio"]) == 4

    guest.run("chmod 666 /dev/gpiochip0")
    daemon.expect_state(SPI_TICKER, "offline", "no permission to use the SPI device")
    guest.run(f"chmod 666 {nodes}")
    for chain in chains:
        show_random(daemon, log, chain)


def test_pwm_waits_for_udev(guest, start, log, undo):
    guest.remove("ledrig-pwm.0")
    guest.restore("ledrig-pwm.0")
    guest.run(f"chmod 666 /dev/gpiochip0 {PWM_CHIP}/export")
    undo("chmod 600 /dev/gpiochip0")
    # In place of udev, which hands over a channel's files some time after the export.
    times = guest.folder / "udev-times"
    udev = guest.run(f"""(
        until before=$now; read now _ </proc/uptime; [ -e {PWM_CHIP}/pwm0/enable ]
        do sleep 0.05; done
        sleep 0.1; chmod a+w {PWM_CHIP}/pwm0/*
        read now _ </proc/uptime; echo $before $now) >{times} 2>&1 & echo $!""")
    undo(f"kill {udev}")
    daemon = start(sign_of(PWM_TICKER), prefix=AS_NOBODY)
    show_random(daemon, log, PWM_TICKER)
    before, after = map(float, poll(lambda: times.read_text() or False).split())
    # On a loaded host, the stand-in may take more than the second that it is given.
    assert "offline" not in daemon.log or after - before > 0.9
