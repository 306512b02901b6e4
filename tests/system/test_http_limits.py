# SPDX-License-Identifier: MIT
"""Large, slow and numerous clients, moving, and the ways that libmicrohttpd can hang."""

import contextlib
import json
import resource
import select
import signal
import socket

import pytest

from harness import TICKER, eventually, sign
from web import Events, connect, descriptors, head, image_file, is_closed, problem, read_reply

FRAME = "displays/main/frame"
MIB = 1 << 20
CONFIG = sign(TICKER, width=32)


@pytest.fixture
def daemon(start):
    return start(CONFIG)


def upload(size):
    return head("PUT", FRAME, {"Content-Length": size})


def test_one_connection_serves_many_requests_and_survives_refusals(daemon):
    with connect(daemon) as connection:
        for value in range(50):
            connection.sendall(upload(32) + bytes([value] * 32))
            assert read_reply(connection).status == 204
        for request, status in [(upload(3) + b"abc", 400), (head("GET", "none"), 404),
                                (head("PUT", "none", {"Content-Length": 1}) + b"x", 404)]:
            connection.sendall(request)
            assert read_reply(connection).status == status
        connection.sendall(head("GET", FRAME))
        assert read_reply(connection).body == bytes([49] * 32)


def test_a_large_body_does_not_hang(daemon):
    padded = json.dumps({**CONFIG, "name": "padded"}).encode() + b" " * (2 * MIB)
    daemon.ok("PUT", "config", padded, {"Content-Type": "application/json"})
    assert daemon.status()["name"] == "padded"


def test_an_oversized_body_is_refused_before_it_is_sent(daemon):
    for size in 24 * MIB + 1, 1 << 40:
        with connect(daemon, upload(size)) as connection:
            problem(read_reply(connection), 413, str(24 * MIB))


def test_a_client_that_sends_it_anyway_still_learns_why(daemon):
    before = descriptors(daemon)
    problem(daemon.request("PUT", FRAME, bytes(40 * MIB)), 413)
    eventually(lambda: descriptors(daemon) <= before)


def test_chunked_bodies_work_and_have_the_same_limit(daemon):
    def put(path, *chunks):
        body = b"".join(b"%x\r\n%s\r\n" % (len(chunk), chunk) for chunk in (*chunks, b""))
        with connect(daemon, head("PUT", path, {"Transfer-Encoding": "chunked"}) + body) as client:
            return read_reply(client)

    assert put(FRAME, bytes(16), bytes([255] * 16)).status == 204
    problem(put("displays/main/message", *[b" " * 4096] * 17), 413)
    assert daemon.frame() == bytes([0] * 16 + [255] * 16)


def test_a_body_that_is_cut_off_changes_nothing(daemon):
    with connect(daemon, upload(64) + bytes([255] * 32)) as connection:
        connection.shutdown(socket.SHUT_WR)
        assert connection.recv(1) == b""
    assert daemon.display()["source"]["kind"] == "none"


def test_a_goodbye_that_comes_along_with_data_is_noticed(daemon):
    daemon.process.send_signal(signal.SIGSTOP)
    unfinished, finished = connect(daemon, b"GET /ap"), connect(daemon, head("GET", "status"))
    for connection in unfinished, finished:
        connection.shutdown(socket.SHUT_WR)
    daemon.process.send_signal(signal.SIGCONT)
    assert read_reply(finished).status == 200
    for connection in unfinished, finished:
        connection.settimeout(15)
        assert connection.recv(1) == b""


def test_large_bodies_share_a_budget_that_frames_do_not_need(daemon):
    hoarders = [connect(daemon, upload(24 * MIB) + bytes(17 * MIB)) for _ in range(2)]
    problem(daemon.request("PUT", FRAME, bytes(17 * MIB)), 503, "memory")
    daemon.put_frame([255] * 32)
    hoarders.pop().close()
    eventually(lambda: problem(daemon.request("PUT", FRAME, bytes(17 * MIB)), 400, "length"))


def test_waiting_jobs_are_limited_and_do_not_hold_up_the_stop(daemon):
    image = image_file((4000, 4000), 255)
    clients = [connect(daemon, upload(len(image)) + image) for _ in range(48)]

    def first_answers():
        for _ in clients:
            yield read_reply(select.select(clients, [], [], 30)[0][0])
    problem(next(reply for reply in first_answers() if reply.status != 204), 503, "waiting")
    daemon.status()
    daemon.stop()
    eventually(lambda: all(is_closed(client) for client in clients))


def test_a_crowd_shuts_nobody_out(daemon):
    before = descriptors(daemon)
    regular = connect(daemon, head("GET", "status"))
    assert read_reply(regular).status == 200
    crowd = [connect(daemon, b"GET /api/v1/st", source="127.0.0.2") for _ in range(400)]
    daemon.put_frame([255] * 32)
    regular.sendall(head("GET", FRAME))
    assert read_reply(regular).body == bytes([255] * 32)
    eventually(lambda: descriptors(daemon) <= before + 128)
    assert daemon.log.count("\n") < 40

    for connection in regular, *crowd:
        connection.close()
    eventually(lambda: descriptors(daemon) <= before)
    daemon.status()


def test_it_recovers_from_running_out_of_descriptors(daemon):
    limits = resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE)
    resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE,
                     (descriptors(daemon) + 5, limits[1]))
    crowd = [connect(daemon) for _ in range(20)]
    eventually(lambda: "cannot accept" in daemon.log)
    resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE, limits)
    for connection in crowd:
        connection.close()
    daemon.status()


def test_idle_and_dripping_clients_are_closed_but_not_streams(start):
    daemon = start({**CONFIG, "http": {"idle_timeout_s": 2}})
    events = Events(daemon)
    silent = connect(daemon)
    dripping = [connect(daemon, b"GET / HTTP/1.1\r\nX-Slow: "), connect(daemon, upload(100000))]

    def all_closed():
        for connection in dripping:
            with contextlib.suppress(OSError):
                connection.send(b"x")
        return all(map(is_closed, [silent, *dripping]))
    eventually(all_closed)
    uptime = daemon.status()["uptime_s"]
    events.next("status", lambda status: status["uptime_s"] > uptime)


def test_nonsense_is_refused(daemon):
    for nonsense in (b"\x16\x03\x01 nonsense\r\n\r\n", upload("many"), upload(-1),
                     head("GET", "status", {"X-Long": "x" * 100000})):
        with connect(daemon, nonsense) as connection, contextlib.suppress(ConnectionError):
            assert not connection.recv(12).endswith(b" 200")
    daemon.status()


def listening_on(address):
    return {**CONFIG, "http": {"listen": address}}


def test_it_moves_and_still_answers_the_request_that_moved_it(start):
    daemon = start(listening_on("127.0.0.1:0"), arguments=["--simulate"])
    events, idle = Events(daemon), connect(daemon)
    # No test connects from this address, so none of their sockets can hold the port there.
    other = "127.0.3.1"
    daemon.ok("PUT", "config", listening_on(f"{other}:{daemon.port}"))
    events.expect_end()
    eventually(lambda: is_closed(idle))
    with pytest.raises(ConnectionRefusedError):
        daemon.status()
    daemon.host = other
    daemon.status()
    assert f"listening on http://{other}:{daemon.port}/" in daemon.log


def test_it_stays_if_it_cannot_move(start):
    daemon = start(listening_on("127.0.0.1:0"), arguments=["--simulate"])
    with socket.create_server(("127.0.0.1", 0)) as taken:
        reply = daemon.request("PUT", "config", listening_on(f"127.0.0.1:{taken.getsockname()[1]}"))
    assert problem(reply, 422, "in use")["place"] == "http.listen"
    assert daemon.ok("GET", "config").json == daemon.config
