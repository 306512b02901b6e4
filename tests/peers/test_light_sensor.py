# SPDX-License-Identifier: MIT
"""An IIO light sensor, as files that a mount namespace puts in place of /sys/bus."""

import pytest
from harness import PANEL, eventually, sign


@pytest.mark.parametrize("attribute, others, per_lux", [
    ("in_illuminance_input", {}, 1),
    ("in_illuminance0_raw", {"in_illuminance_scale": "0.25\n"}, 4),
])
def test_brightness_follows_the_sensor(start, tmp_path, attribute, others, per_lux):
    device = tmp_path / "bus/iio/devices/iio:device3"
    device.mkdir(parents=True)
    for name, text in {"name": "bh1750\n", **others}.items():
        (device / name).write_text(text)

    def shine(lux):
        (device / "new").write_text(f"{lux * per_lux}\n")
        (device / "new").rename(device / attribute)

    shine(100)
    sensor = {"device": "bh1750", "dark_lux": 10, "bright_lux": 1000, "min_brightness": 0.2}
    daemon = start(sign(PANEL, width=64, light_sensor=sensor), prefix=[
        "unshare", "-rm", "sh", "-c", 'mount --bind "$0" /sys/bus && exec "$@"',
        str(tmp_path / "bus")])
    daemon.put_frame([255] * 64)
    daemon.expect_light("panel", [0.6] * 64)

    (device / attribute).unlink()
    eventually(lambda: any("bh1750" in text for text in daemon.status()["warnings"]))
    shine(110)
    eventually(lambda: not any("bh1750" in text for text in daemon.status()["warnings"]))
    assert daemon.display()["ambient_lux"] == 100
    shine(1)
    daemon.expect_light("panel", [0.2] * 64)
