"""Time `imdb serve` under wrk on loopback, and the Lambda cold start. This needs Linux."""

import random
import re
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urlencode

import numpy as np
from common import BIN, DATA, HERE, duration, report, synthetic

from imdb._queries.warm_cache import warm_cache

sys.path.insert(0, str(HERE.parent / "deploy"))
from rehearse import rehearse

SECONDS = 60
_SCRIPT = """
local addresses, i = {}, 0
for line in io.lines(%r) do addresses[#addresses + 1] = line end
function request() i = i %% #addresses + 1; return wrk.format("GET", addresses[i]) end
"""


def own_memory(pid: int) -> int:
    """Return a process's resident bytes, apart from its mapped files."""
    return 1024 * int(re.findall(r"RssAnon:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[0])


def load_test(directory: str, addresses: list[str]) -> None:
    (DATA / "addresses").write_text("\n".join(addresses))
    (DATA / "wrk.lua").write_text(_SCRIPT % str(DATA / "addresses"))
    command = [BIN / "imdb", "serve", "--data", directory, "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            url = re.findall(r"http://127\.0\.0\.1:\d+", server.stderr.readline())[0]
            time.sleep(2)
            wrk = ["wrk", "-t1", "-c64", f"-d{SECONDS}s", "--latency", "-s", DATA / "wrk.lua", url]
            client, memory = subprocess.Popen(wrk, stdout=subprocess.PIPE, text=True), []
            for _ in range(6):
                time.sleep(SECONDS / 6)
                memory.append(f"{own_memory(server.pid) / 1e6:.0f}")
            output = client.communicate()[0]
        finally:
            server.terminate()
    print(f"imdb serve, synthetic scale 1: random pairs, 64 connections, {SECONDS} s")
    report("requests a second", *re.findall(r"Requests/sec:\s+(\d+)", output))
    report("p50, p99", *re.findall(r"(?m)^ +(?:50|99)% +(\S+)", output))
    report("errors", *re.findall(r"(?:Socket errors|Non-2xx).*", output) or ["none"])
    report("memory beyond the maps, every 10 s", *memory, "MB")


def cold_start(directory: str, pair: dict[str, str]) -> None:
    archive = DATA / "lambda.zip"
    script = HERE.parent / "deploy" / "lambda_zip.py"
    subprocess.check_call([sys.executable, script, "--data", directory, "--output", archive])
    misspelt = {end: f"{name[:2]}q{name[2:]}" for end, name in pair.items()}
    for label, names in (("exact names", pair), ("misspelt names", misspelt)):
        first = f"/api/path?{urlencode(names)}"
        responses = [run["responses"][0] for run in rehearse(str(archive), [first], runs=9)]
        assert {response["statusCode"] for response in responses} == {200}
        seconds = np.median([response["seconds"] for response in responses])
        report(f"cold start to a first path, {label}", duration(seconds))


def main() -> None:
    db, rng = synthetic(), random.Random(1)
    warm_cache(db)
    names = list(db.actors())
    pairs = ({"source": rng.choice(names), "target": rng.choice(names)} for _ in range(300_000))
    addresses = [f"/api/path?{urlencode(pair)}" for pair in pairs]
    load_test(db.directory, addresses)
    source, target = sorted(names, key=lambda name: len(db.credits(name)))[-2:]
    cold_start(db.directory, {"source": source, "target": target})


if __name__ == "__main__":
    main()
