"""The API's OpenAPI description, made from the same annotations that requests are checked by."""

from typing import Any

from pydantic import TypeAdapter

from .._version import VERSION
from ._routes import ROUTES
from ._schemas import Problem


def openapi_document() -> dict[str, Any]:
    components: dict[str, Any] = {}

    def response(answer_type: Any, description: str) -> dict[str, Any]:
        schema = TypeAdapter(answer_type).json_schema(ref_template="#/components/schemas/{model}")
        components.update(schema.pop("$defs", {}))
        return {"description": description, "content": {"application/json": {"schema": schema}}}

    paths = {}
    for route in ROUTES:
        query = route.query_model.model_json_schema()
        parameters = [
            {
                "name": name,
                "in": "query",
                "required": name in query.get("required", ()),
                "schema": schema,
            }
            for name, schema in query["properties"].items()
        ]
        responses = {
            "200": response(route.handler.__annotations__["return"], "The answer"),
            "default": response(Problem, "400 for a bad parameter, 404 for an unknown name"),
        }
        operation = {"summary": route.handler.__doc__, "parameters": parameters}
        paths[route.path] = {"get": {**operation, "responses": responses}}
    about = {"title": "six-degrees", "version": VERSION}
    return {
        "openapi": "3.1.0",
        "info": about,
        "paths": paths,
        "components": {"schemas": components},
    }
