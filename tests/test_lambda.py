"""The zip from `make lambda`, called as API Gateway would call it."""

import json
import os
import subprocess
import sys
import zipfile
from urllib.parse import urlencode

import pytest
from support import ROOT

ZIP = ROOT / "dist" / "lambda.zip"
ENVIRONMENT = dict(os.environ)  # the real one, in which the runtime's Python was found

pytestmark = pytest.mark.skipif(not ZIP.exists(), reason="needs dist/lambda.zip: run make lambda")


def call(*addresses):
    command = [sys.executable, ROOT / "deploy" / "rehearse.py", ZIP, *addresses]
    return json.loads(subprocess.check_output(command, env=ENVIRONMENT))


def test_it_answers_from_its_prebuilt_indexes_without_writing():
    pair = json.loads(call("/api/random")["responses"][0]["body"])
    source, target = pair["source"], pair["target"]
    result = call(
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
    assert result["indexes"] == ["graph-1", "names-1", "titles-1"]


def test_it_holds_only_what_the_handler_needs():
    with zipfile.ZipFile(ZIP) as archive:
        packages = {name.partition("/")[0] for name in archive.namelist()}
    assert {"lambda_function.py", "mangum", "data"} <= packages
    assert not packages & {"duckdb", "uvicorn", "prompt_toolkit", "httpx", "pyspark"}
