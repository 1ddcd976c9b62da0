"""The AWS Lambda entry point. It is at the top of the zip, beside `data` and `cache`."""

import os
from typing import Any
from urllib.parse import urlencode

from mangum import Mangum

from imdb import imdb
from imdb.web import create_app

_HERE = os.path.dirname(os.path.abspath(__file__))
os.environ["IMDB_CACHE"] = os.path.join(_HERE, "cache")

_APP = create_app(imdb(os.path.join(_HERE, "data")))


def lambda_handler(event: dict[str, Any], context: Any) -> dict[str, Any]:
    """Answer one request. On a named stage, an HTTP API's paths start with the stage's name."""
    request = event.get("requestContext", {})
    stage = f"/{request.get('stage')}"
    path = request["http"]["path"] if "http" in request else request.get("path", "")
    # The page uses relative URLs, which work only if its own ends in a slash.
    if path == stage:
        query = event.get("rawQueryString") or urlencode(
            event.get("multiValueQueryStringParameters") or {}, doseq=True
        )
        return {
            "statusCode": 308,
            "headers": {"location": f"{stage}/?{query}".rstrip("?")},
            "body": "",
        }
    base = stage if "http" in request and path.startswith(f"{stage}/") else "/"
    return Mangum(_APP, lifespan="off", api_gateway_base_path=base)(event, context)
