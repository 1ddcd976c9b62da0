"""Unpack a Lambda zip and call its handler, in a clean interpreter that cannot write there.

    rehearse.py ZIP '/api/path?source=Cher&target=Madonna' 'prod:/prod/api/info' ...

An address may start with the name of a stage and a colon.

It prints JSON with each response, and the seconds from the process's start until that was ready.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path
from typing import Any

from lambda_zip import find_python

_RUNTIME = """
import json, os, sys, time
sys.path.insert(0, os.getcwd())
assert not any(os.access(folder, os.W_OK) for folder in (".", "cache", "data")), "it can write"
from lambda_function import lambda_handler
responses = [{**lambda_handler(event, None), "at": time.time()} for event in json.load(sys.stdin)]
with open("/proc/self/maps") as maps:
    mapped = sorted({line.split("/")[-1].partition(".")[0] for line in maps if "/cache/" in line})
json.dump({"responses": responses, "indexes": mapped}, sys.stdout)
"""


def event(address: str) -> dict[str, Any]:
    """Return the event for a GET request, in API Gateway's payload format 2.0."""
    stage, address = ("$default", address) if address[0] == "/" else address.split(":", 1)
    path, _, query = address.partition("?")
    http = {"method": "GET", "path": path, "protocol": "HTTP/1.1", "sourceIp": "127.0.0.1"}
    return {
        "version": "2.0",
        "routeKey": "$default",
        "rawPath": path,
        "rawQueryString": query,
        "headers": {"host": "localhost"},
        "requestContext": {"http": http, "stage": stage},
        "isBase64Encoded": False,
    }


def rehearse(archive: str, addresses: list[str], runs: int = 1) -> list[dict[str, Any]]:
    # Root ignores permissions, unless it gives up its capabilities.
    drop_capabilities = (
        ["setpriv", "--bounding-set=-all", "--inh-caps=-all"] if os.geteuid() == 0 else []
    )
    command = [*drop_capabilities, find_python() or "python3", "-I", "-S", "-c", _RUNTIME]
    events, results = json.dumps(list(map(event, addresses))).encode(), []
    with tempfile.TemporaryDirectory() as folder, zipfile.ZipFile(archive) as contents:
        contents.extractall(folder)
        for path in [Path(folder), *Path(folder).rglob("*")]:
            path.chmod(0o555)
        for _ in range(runs):
            start = time.time()
            results.append(json.loads(subprocess.check_output(command, input=events, cwd=folder)))
            for response in results[-1]["responses"]:
                response["seconds"] = response.pop("at") - start
    return results


if __name__ == "__main__":
    print(json.dumps(rehearse(sys.argv[1], sys.argv[2:])[0], indent=2))
