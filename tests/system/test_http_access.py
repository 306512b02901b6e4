# SPDX-License-Identifier: MIT
"""Tokens, foreign pages and HTTPS, on loopback. Other addresses are in peers/test_access.py."""

import signal
import ssl
import subprocess

import pytest

import openapi
from harness import TICKER, Daemon, eventually, run, sign
from web import Events, bearer, connect, head, problem, read_reply, token_of

CONFIG = sign(TICKER, width=32)
GUARDED = {**CONFIG, "http": {"require_token": "always"}}
PUBLIC = {("GET", "/"), ("GET", "/healthz"), ("GET", "/config/schema")}
ADMIN_ONLY = {
    ("PUT", "/config"), ("POST", "/config/check"), ("GET", "/devices"), ("POST", "/token"),
    ("POST", "/content-token"), ("DELETE", "/content-token"), ("PATCH", "/chains/{id}"),
    ("PATCH", "/chains/{id}/sim"), ("POST", "/displays/{id}/pixel-test"),
}


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    config = {**CONFIG, "http": {"allowed_hosts": ["Sign.example"]}}
    daemon = Daemon(tmp_path_factory.mktemp("access"), config).start()
    yield daemon
    daemon.stop()


@pytest.mark.parametrize("headers", [
    {"Host": "localhost:9000"},
    {"Host": "[::1]:9000", "Origin": "http://[::1]:9000"},
    {"Host": "sign.example", "Origin": "https://sign.example"},
    {"Origin": "https://sign.example:8443"},
    {"Origin": "http://localhost:9000", "Sec-Fetch-Site": "same-origin"},
    {"Authorization": "Basic Zm9yOnByb3h5"},
], ids=str)
def test_own_pages_need_no_token_on_loopback(local, headers):
    local.ok("PATCH", "displays/main", {"blank": False}, headers)


@pytest.mark.parametrize("headers", [
    {"Origin": "http://other.example"},
    {"Origin": "null"},
    {"Origin": "http://localhost:9000", "Sec-Fetch-Site": "same-site"},
    {"Origin": "http://sign.example.other.example"},
    {"Origin": "http://sign.example:1@other.example"},
    {"Host": "other.example"},
    {"Host": "other.example", "Origin": "http://other.example", "Sec-Fetch-Site": "same-origin"},
    {"Host": "localhost.other.example"},
    {"Host": "127.0.0.1.other.example"},
    {"Host": "192.0.2.1"},
    {"Host": "other.example", **bearer("0" * 32)},
], ids=str)
def test_foreign_pages_are_refused(local, headers):
    reply = local.request("PATCH", "displays/main", {"blank": True}, headers)
    problem(reply, 403, next(iter(headers)), "allowed_hosts")
    assert "Access-Control-Allow-Origin" not in reply.headers
    assert local.display()["blank"] is False


def test_the_token_is_good_under_any_name(local):
    local.ok("GET", "status", headers={"Host": "other.example", **bearer(token_of(local))})


def refused_operations(daemon, status, headers):
    refused = set()
    for method, path in openapi.operations():
        url = path.replace("{id}", "none")
        url = url if "servers" in openapi.DOCUMENT["paths"][path] else url[1:]
        reply = daemon.request("HEAD" if method == "GET" else method, url, headers=headers)
        if reply.status == status:
            refused.add((method, path))
    return refused


def test_each_route_asks_for_its_token(start):
    daemon = start(GUARDED)
    assert refused_operations(daemon, 401, {}) == openapi.operations() - PUBLIC
    content = daemon.ok("POST", "content-token", headers=bearer(token_of(daemon))).json["token"]
    assert refused_operations(daemon, 403, bearer(content)) == ADMIN_ONLY


def test_only_the_whole_token_will_do(start):
    daemon = start(GUARDED)
    token = token_of(daemon)
    for wrong in "", token[:-1], token + "0", token[::-1], token * 10:
        reply = daemon.request("PUT", "displays/main/frame", bytes(32), bearer(wrong))
        problem(reply, 401, "wrong")
        assert reply.headers["WWW-Authenticate"].startswith("Bearer")
    status = daemon.ok("GET", "status", headers={"Authorization": f"bearer  {token}"}).json
    assert status["displays"][0]["source"]["kind"] == "none"
    assert token[:-1] not in daemon.log and "wrong token from 127.0.0.1" in daemon.log
    with connect(daemon, head("PUT", "config", {"Content-Length": 1 << 20})) as unsent:
        problem(read_reply(unsent), 401)


def test_the_token_is_private_kept_and_replaceable(start):
    daemon = start(GUARDED)
    old = token_of(daemon)
    assert len(old) == 32 and (daemon.state_dir / "token").stat().st_mode & 0o777 == 0o600
    daemon.stop()
    daemon.start()
    events = Events(daemon, headers=bearer(old))

    new = daemon.ok("POST", "token", headers=bearer(old)).json["token"]
    assert old != new == token_of(daemon)
    events.expect_end()
    problem(daemon.request("GET", "status", headers=bearer(old)), 401)
    assert new.encode() not in daemon.ok("GET", "config", headers=bearer(new)).body
    assert new not in daemon.log


def test_the_content_token_comes_and_goes(start):
    daemon = start(GUARDED)
    admin = bearer(token_of(daemon))
    assert daemon.ok("GET", "access", headers=admin).json == \
        {"role": "admin", "content_token": False}
    content = bearer(daemon.ok("POST", "content-token", headers=admin).json["token"])
    daemon.stop()
    daemon.start()
    assert daemon.ok("GET", "access", headers=content).json["role"] == "content"
    daemon.ok("PUT", "displays/main/frame", bytes(32), content)
    problem(daemon.request("PUT", "config", CONFIG, content), 403, "content token")
    daemon.ok("DELETE", "content-token", headers=admin)
    problem(daemon.request("GET", "status", headers=content), 401)
    assert not (daemon.state_dir / "content-token").exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_token_can_be_written_by_hand_and_a_bad_one_locks_out(start, encoding):
    daemon = start(GUARDED)
    chosen = "a-token-of-my-own-choice"
    (daemon.state_dir / "token").write_bytes(f"{chosen}\r\n".encode(encoding))
    daemon.process.send_signal(signal.SIGHUP)
    eventually(lambda: daemon.ok("GET", "status", headers=bearer(chosen)))

    (daemon.state_dir / "token").write_text("short\n")
    daemon.process.send_signal(signal.SIGHUP)
    eventually(lambda: "16 to 128" in daemon.log)
    for token in chosen, "short", "":
        problem(daemon.request("GET", "status", headers=bearer(token)), 401)


def test_asking_for_the_token_ends_streams_that_had_none(start):
    daemon = start(CONFIG)
    events = Events(daemon)
    daemon.ok("PUT", "config", GUARDED)
    events.expect_end()
    problem(daemon.request("GET", "events"), 401)


def make_certificate(folder):
    folder.mkdir(exist_ok=True)
    files = {"certificate_file": str(folder / "cert.pem"), "key_file": str(folder / "key.pem")}
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                    "ec_paramgen_curve:prime256v1", "-nodes", "-subj", "/CN=localhost",
                    "-out", files["certificate_file"], "-keyout", files["key_file"]],
                   check=True, capture_output=True)
    return files


def test_https_works_and_a_reload_takes_a_renewed_certificate(start, tmp_path):
    files = make_certificate(tmp_path)
    daemon = start({**CONFIG, "http": files})
    assert daemon.url.startswith("https:")

    def request(data):
        context = ssl.create_default_context(cafile=files["certificate_file"])
        try:
            with context.wrap_socket(connect(daemon), server_hostname="localhost") as connection:
                connection.sendall(data)
                return read_reply(connection)
        except OSError as error:
            raise AssertionError(error) from error

    body = daemon.config_path.read_bytes() + b" " * 300000
    assert request(head("PUT", "config", {"Content-Length": len(body)}) + body).status == 200
    with pytest.raises(ConnectionError):
        daemon.status()
    make_certificate(tmp_path)
    daemon.process.send_signal(signal.SIGHUP)
    eventually(lambda: request(head("GET", "status")).status == 200)


@pytest.mark.parametrize("key, words", [("absent.pem", "No such file"), ("b/key.pem", "its key")])
def test_a_key_that_will_not_do_is_named(tmp_path, key, words):
    make_certificate(tmp_path / "b")
    files = {**make_certificate(tmp_path / "a"), "key_file": str(tmp_path / key)}
    path = Daemon(tmp_path, {**CONFIG, "http": files}).config_path
    result = run("--simulate", "--listen", "127.0.0.1:0", "--config", path)
    assert result.returncode != 0
    assert key in result.stderr and words in result.stderr


def test_a_reload_with_a_broken_certificate_keeps_the_sign_running(start, tmp_path):
    files = make_certificate(tmp_path)
    key = tmp_path / "key.pem"
    key.write_text(key.read_text(), encoding="utf-16", newline="\r\n")
    daemon = start({**CONFIG, "http": files})
    key.write_text("half renewed")
    daemon.process.send_signal(signal.SIGHUP)
    eventually(lambda: "was not reloaded" in daemon.log)
    context = ssl.create_default_context(cafile=files["certificate_file"])
    with context.wrap_socket(connect(daemon), server_hostname="localhost") as connection:
        connection.sendall(head("GET", "status"))
        assert read_reply(connection).status == 200
