# SPDX-License-Identifier: MIT
"""The speed of the inputs, beside olad and a bare HTTP server.

The sender has the first CPU and the receiver the last, and a veth pair joins them. The output
thread, which here runs the chip models, gets only what the sender leaves idle.
"""

import contextlib
import os
import re
import statistics
import subprocess
from pathlib import Path

import pytest
from busy import busy_tasks
from harness import BUILD, LEDSIGND, SOURCE, Daemon, eventually, sign
from namespaces import Namespace, pair
from ola import olad
from streams import expect_packets

TOOLS = BUILD / "tests/bench"
SENDER_CPU, RECEIVER_CPU = min(os.sched_getaffinity(0)), max(os.sched_getaffinity(0))
ROUNDS = 5
UNIT = (SOURCE / "systemd/ledsignd.service.in").read_text()
SERVICE_NICE = int(re.search(r"^Nice=(.*)", UNIT, re.M)[1])


def report(measure, figures, reach, holds):
    print(f"\n{measure:<44}{figures:<58}{reach:<12}{'ok' if holds else 'MISSED'}", end=" ")
    return holds


def busy_receiver_cpu(policy):
    return busy_tasks(1, ("chrt", policy, "0", "taskset", "-c", str(RECEIVER_CPU)))


@pytest.fixture(autouse=True)
def cpu_awake():
    """Waking a halted virtual CPU can leave any receiver spinning on its sender's epoll lock."""
    with busy_receiver_cpu("--idle"):
        yield


def threads(process):
    return {int(task.name): (task / "comm").read_text().strip()
            for task in Path(f"/proc/{process.pid}/task").iterdir()}


def pin(process):
    for thread, name in threads(process).items():
        os.sched_setaffinity(thread, {SENDER_CPU if name == "output" else RECEIVER_CPU})
        if name == "output":
            os.sched_setscheduler(thread, os.SCHED_IDLE, os.sched_param(0))


def cpu_ns(process):
    return sum(int(Path(f"/proc/{process.pid}/task/{thread}/schedstat").read_text().split()[0])
               for thread, name in threads(process).items() if name != "output")


def datagrams_read(process):
    counters = Path(f"/proc/{process.pid}/net/snmp").read_text()
    return int(re.search(r"^Udp: (\d+)", counters, re.M)[1])


def resident_mib(process):
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(re.search(r"VmRSS:\s*(\d+)", status)[1]) / 1024


def tool(namespace, name, *arguments):
    return namespace.run("taskset", "-c", SENDER_CPU, TOOLS / name, *arguments)


@contextlib.contextmanager
def wall(namespace, folder, width, height, program=LEDSIGND):
    """An RGB display on 16 lanes of MY9268, with the default settings for its input."""
    chain = {"id": "wall", "part": "my9268", "chips": -(-width * height * 3 // 2048), "scan": 8,
             "bus": {"type": "gpio-registers", "device": "/dev/gpiochip0", "gck_hz": 16000000,
                     "di": list(range(16)), "dck": 16, "lat": 17, "gck": 18, "rows": [19, 20, 21]}}
    config = sign(chain, width=width, height=height, color="rgb", gamma=2.2, sacn={})
    daemon = Daemon(folder, {**config, "output": {"realtime_priority": 0}}, loopback=False)
    daemon.command[0] = str(program)
    try:
        namespace.adopt(namespace.call(daemon.start))
        pin(daemon.process)
        yield daemon
    finally:
        daemon.kill()


def microseconds_a_packet(desk, process):
    cpu, packets = cpu_ns(process), datagrams_read(process)
    tool(desk, "input-sacn", 128, 44, 88)
    return (cpu_ns(process) - cpu) / (datagrams_read(process) - packets) / 1000


def test_cpu_and_memory_beside_olad(tmp_path):
    (desk, board), (ola_desk, ola_board) = pair(), pair()
    ola_board.call(Path("/proc/sys/net/ipv4/igmp_max_memberships").write_text, "600")
    with wall(board, tmp_path, 170, 128) as daemon, \
            olad(ola_board, "e131", ip="10.77.0.2", input_ports=128, output_ports=0) as ola:
        for port in range(128):
            ola.run("ola_patch", "-d", 1, "-i", "-p", port, "-u", port + 1)
        pin(ola.process)
        rounds = [(microseconds_a_packet(desk, daemon.process),
                   microseconds_a_packet(ola_desk, ola.process)) for _ in range(1 + ROUNDS)]
        ours, theirs = map(statistics.median, zip(*rounds[1:]))
        our_memory, their_memory = resident_mib(daemon.process), resident_mib(ola.process)
        assert daemon.status()["inputs"]["sacn"]["frames"] >= 88 * len(rounds)

    assert all([
        report("CPU a packet, 128 universes at 44 Hz",
               f"{ours:.2f} us, olad {theirs:.2f} us: {ours / theirs:.2f}", "<= 0.33",
               ours <= theirs / 3),
        report("Resident memory, 128 universes",
               f"{our_memory:.1f} MiB, olad {their_memory:.1f} MiB", "less",
               our_memory < their_memory)])


@pytest.mark.parametrize("rival", [False, True])
def test_the_largest_sign_at_60_hz(tmp_path, rival):
    desk, board = pair()
    sent = 30 * 60
    with wall(board, tmp_path, 256, 256, TOOLS / "input-probe") as daemon, \
            busy_receiver_cpu("--other") if rival else contextlib.nullcontext():
        if rival:
            os.setpriority(os.PRIO_PROCESS, daemon.process.pid, SERVICE_NICE)
        tool(desk, "input-sacn", 386, 60, sent)
        status = expect_packets(daemon, 1)
        waited_ns = int(Path(f"/proc/{daemon.process.pid}/schedstat").read_text().split()[1])
        frames = re.findall(r"^probe (\d) (\d+)$", daemon.log, re.M)
    delays = [int(delay) / 1e6 for whole, delay in frames if whole == "1"]
    lost, torn = 386 * sent - status["packets"], len(frames) - len(delays)
    p99 = statistics.quantiles(delays, n=100)[98]

    setting = f"At nice {SERVICE_NICE} beside a busy task" if rival else "At ordinary priority"
    print(f"\n{setting}, the event loop waited {waited_ns / 1e6:.0f} ms for its CPU", end="")
    assert all([
        report("386 universes at 60 Hz for 30 s",
               f"{lost} packets lost; {status['frames']} of {sent} frames, {torn} torn", "none",
               (lost, torn, status["frames"]) == (0, 0, sent)),
        report("Last packet to hand-over, 386 universes",
               f"median {statistics.median(delays):.2f} ms, p99 {p99:.2f} ms", "<= 2 ms",
               p99 <= 2)])


def test_http_frames_beside_a_bare_server(tmp_path):
    host, bare_port = Namespace(), 8000
    bare = host.call(subprocess.Popen, [TOOLS / "input-http", "serve", str(bare_port)])
    try:
        eventually(lambda: len(threads(bare)) == 2)
        pin(bare)
        with wall(host, tmp_path, 128, 96) as daemon:
            rounds = [[float(tool(host, "input-http", "put", port, 128 * 96 * 3))
                       for port in (daemon.port, bare_port)] for _ in range(ROUNDS)]
    finally:
        bare.kill()
        bare.wait()
    ours, theirs = map(statistics.median, zip(*rounds))
    assert report("Raw 128x96 RGB frames over HTTP",
                  f"{ours:.0f} a second, bare server {theirs:.0f}: {ours / theirs:.2f}", ">= 0.5",
                  ours >= theirs / 2)
