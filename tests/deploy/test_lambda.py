"""The zip that `make lambda` writes, made afresh and called as API Gateway would call it."""

import json
import os
import subprocess
import sys
import zipfile
from urllib.parse import urlencode

import pytest
from support import ROOT, beyond_this_machine

pytestmark = pytest.mark.slow

# This is the real environment, in which pip and the runtime's Python can be found.
ENVIRONMENT = dict(os.environ)


def deploy(*arguments):
    command = [sys.executable, *arguments]
    return subprocess.check_output(command, env=ENVIRONMENT, cwd=ROOT / "deploy", text=True)


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    if not deploy("-c", "import lambda_zip; print(lambda_zip.find_python() or '')").strip():
        beyond_this_machine("needs Python 3.12 or later, as Lambda has")
    written = tmp_path_factory.mktemp("lambda") / "lambda.zip"
    deploy("lambda_zip.py", "--data", ROOT / "data", "--output", written)
    return written


def call(archive, *addresses):
    return json.loads(deploy("rehearse.py", archive, *addresses))


def test_it_answers_from_its_prebuilt_indexes_without_writing(archive):
    pair = json.loads(call(archive, "/api/random")["responses"][0]["body"])
    source, target = pair["source"], pair["target"]
    result = call(
        archive,
        f"/api/path?{urlencode(pair | {'source': source.upper()})}",
        f"/api/center?{urlencode({'name': target})}",
        "/api/cast?title=qqqqqqqq",
        "/",
    )
    path, center, _, page = (response["body"] for response in result["responses"])
    assert [response["statusCode"] for response in result["responses"]] == [200, 200, 404, 200]
    assert json.loads(path)["links"][-1]["costar"] == target
    assert json.loads(center)["counts"][0] == 1
    assert "<title>Six Degrees</title>" in page
    assert result["indexes"] == ["graph-2", "names-3", "titles-4"]


def test_it_answers_on_a_named_stage(archive):
    addresses = (
        "prod:/prod/api/info",
        "prod:/prod/",
        "api:/api/api/info",
        "prod:/healthz",
        "health:/healthz",
    )
    *answers, moved = call(archive, *addresses, "prod:/prod?center=Cher")["responses"]
    assert [answer["statusCode"] for answer in answers] == [200] * 5
    assert (moved["statusCode"], moved["headers"]) == (308, {"location": "/prod/?center=Cher"})


def test_the_user_that_lambda_runs_as_can_read_the_cache(archive):
    with zipfile.ZipFile(archive) as contents:
        cached = [entry for entry in contents.infolist() if entry.filename.startswith("cache/")]
    assert {entry.external_attr >> 16 & 0o777 for entry in cached} == {0o755, 0o644}


def test_it_holds_only_what_the_handler_needs(archive):
    with zipfile.ZipFile(archive) as contents:
        packages = {name.partition("/")[0] for name in contents.namelist()}
    assert {"lambda_function.py", "mangum", "data"} <= packages
    assert not packages & {"duckdb", "uvicorn", "prompt_toolkit", "httpx", "pyspark"}
