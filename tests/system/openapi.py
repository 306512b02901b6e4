# SPDX-License-Identifier: MIT
"""Holds the daemon's replies to proto/openapi.json."""

import json
import re

import jsonschema

from harness import SOURCE

DOCUMENT = json.loads((SOURCE / "proto/openapi.json").read_text())
METHODS = ("get", "put", "post", "patch", "delete")


def _strict(node):
    """Plain JSON Schema, in which a member that the document does not mention is a fault."""
    if isinstance(node, list):
        return [_strict(each) for each in node]
    if not isinstance(node, dict):
        return node
    if "$ref" in node:
        _, _, kind, name = node["$ref"].split("/")
        return _strict(DOCUMENT["components"][kind][name])
    node = {key: _strict(value) for key, value in node.items()}
    if node.get("type") == "object":
        node.setdefault("additionalProperties", False)
    if node.get("nullable"):
        node["type"] = [node["type"], "null"]
    return node


def operations():
    return {(method.upper(), path) for path, item in DOCUMENT["paths"].items()
            for method in METHODS if method in item}


def find_path(path):
    """The document's name for a path as harness.Daemon.request takes it."""
    path = "/" + path.split("?")[0].removeprefix("/api/v1").lstrip("/")
    return re.sub(r"^/(displays|chains)/[^/]+", r"/\1/{id}", path)


def validate(schema_name, value):
    jsonschema.Draft4Validator(
        _strict(DOCUMENT["components"]["schemas"][schema_name])).validate(value)


def validate_reply(method, path, status, content_type, body):
    responses = DOCUMENT["paths"][find_path(path)][method.lower()]["responses"]
    assert status >= 400 or str(status) in responses, f"{method} {path} gave {status}"
    content = _strict(responses.get(str(status), responses["default"])).get("content")
    if not content:
        assert not body
        return
    media = content_type.split(";")[0]
    assert media in content, f"{method} {path} gave {media}"
    if media.endswith("json"):
        jsonschema.Draft4Validator(content[media]["schema"]).validate(json.loads(body))


def call(daemon, method, path, body=None, headers=None):
    """Makes a request, and checks the reply against the document."""
    reply = daemon.request(method, path, body, headers)
    validate_reply(method, path, reply.status, reply.headers["Content-Type"], reply.body)
    return reply
