"""A route for each function in the catalogue, one for many calls at once, and one for uploaded filings."""

from collections.abc import Awaitable, Callable
from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response

from textrisk._catalogue import Entry, catalogue
from textrisk_api.service.handlers import ScoreReply, ScoreRequest, handle_batch, handle_call, handle_score
from textrisk_api.service.openapi import function_description, json_body, upload_body
from textrisk_api.service.schemas import BatchReply, BatchRequest, example_request, reply_model, request_model
from textrisk_api.service.settings import MAX_JSON_BYTES, MAX_UPLOAD_BYTES
from textrisk_api.service.uploads import Upload
from textrisk_api.service.worker_pools import WorkerPools

FileName = Annotated[str, Query(max_length=255, description="What to call a file that is sent as the whole body.")]
_BATCH_EXAMPLE: dict[str, Any] = {"calls": [{"function": "rating", "arguments": {"pd": pd}} for pd in (0.002, 2.5)]}


def function_routes(pools: WorkerPools) -> APIRouter:
    router = APIRouter(prefix="/v1")

    @router.post("/score_filing", response_model=ScoreReply, tags=["Filings"], openapi_extra=upload_body(ScoreRequest))
    async def score_filing(
        request: Request,
        name: FileName = "filing",
        report: Annotated[bool, Query(description="Include the report page.")] = False,
        keep: Annotated[bool, Query(description="Save it in the store, with its sha256 as its id.")] = False,
        market_value: Annotated[
            float | None, Query(gt=0, allow_inf_nan=False, description="Dollars, in place of the public float.")
        ] = None,
        as_of: Annotated[
            str | None, Query(max_length=40, description="The day for which the PD is wanted, such as 2024-12-31.")
        ] = None,
    ) -> Response:
        """Score a filing, with its reasons. Send the file as the body, a form with it and its exhibits, or JSON.

        Share prices go in the form's field `prices`, as any ordinary export, or in the JSON's.
        """
        content_type = request.headers.get("content-type", "")
        async with pools.body(request, upload_limit(content_type)) as body:
            reply = await pools.run(handle_score, Upload(body, content_type, name), report, keep, market_value, as_of)
        return Response(reply, media_type="application/json")

    @router.post(
        "/batch", response_model=BatchReply, tags=["Batches"], openapi_extra=json_body(BatchRequest, _BATCH_EXAMPLE)
    )
    async def batch(request: Request) -> Response:
        """Make many calls at once. Each has a result or an error of its own, in order."""
        return await pools.answer(request, handle_batch)

    for entry in catalogue().values():
        router.add_api_route(
            f"/{entry.name}",
            _endpoint(entry, pools),
            methods=["POST"],
            name=entry.name,
            summary=entry.summary,
            description=function_description(entry),
            tags=[entry.group],
            response_model=reply_model(entry),
            openapi_extra=json_body(request_model(entry), example_request(entry)),
        )
    return router


def upload_limit(content_type: str) -> int:
    return MAX_JSON_BYTES if Upload(b"", content_type, "").is_json else MAX_UPLOAD_BYTES


def _endpoint(entry: Entry, pools: WorkerPools) -> Callable[[Request], Awaitable[Response]]:
    async def endpoint(request: Request) -> Response:
        return await pools.answer(request, handle_call, entry.name, is_slow=entry.is_slow)

    return endpoint
