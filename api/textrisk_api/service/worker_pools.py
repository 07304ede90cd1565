"""Receive a body and hand it to a worker. Short calls have workers of their own, so long work never delays them."""

import asyncio
import json
import tempfile
from collections.abc import AsyncIterator, Callable
from contextlib import ExitStack, asynccontextmanager
from pathlib import Path
from typing import IO, TypeVar

from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response

from textrisk._catalogue import catalogue
from textrisk._failures import Failure, attempt
from textrisk._limits import FILING_SECONDS
from textrisk._scoring.custom_model import custom_model
from textrisk._workers.pool import WorkerError, Workers
from textrisk_api.service import settings
from textrisk_api.service.errors import ApiError
from textrisk_api.service.handlers import warm_up
from textrisk_api.service.requests import Body

Result = TypeVar("Result")

_MAX_SHORT_BODY = 256_000
_QUICK_PROCESSES = 2


class WorkerPools:
    """Two pools of processes: a quick one for short calls, and a slow one for filings and large bodies."""

    def __init__(self, processes: int) -> None:
        self._quick = Workers(_QUICK_PROCESSES, FILING_SECONDS)
        self._slow = Workers(processes, FILING_SECONDS)
        self._slow_names = _slow_names()
        self._large_bodies = 0
        self._slow_tasks = 0

    async def start(self) -> None:
        await self.run(warm_up, is_slow=False)
        for workers in (self._quick, self._quick, self._slow):
            workers.submit(attempt, warm_up)

    def close(self) -> None:
        self._quick.close()
        self._slow.close()

    async def answer(
        self, request: Request, task: Callable[..., bytes | Failure], *arguments: object, is_slow: bool = False
    ) -> Response:
        """Reply with what `task` makes of a body of JSON."""
        async with self.body(request, settings.MAX_JSON_BYTES) as body:
            is_slow = is_slow or isinstance(body, Path) or self._names_slow_work(body, arguments)
            return Response(await self.run(task, body, *arguments, is_slow=is_slow), media_type="application/json")

    def _names_slow_work(self, body: bytes, arguments: tuple[object, ...]) -> bool:
        text = body.lower() + json.dumps(arguments).encode()
        return any(name in text for name in self._slow_names)

    async def run(self, task: Callable[..., Result | Failure], *arguments: object, is_slow: bool = True) -> Result:
        """Run `task` in a worker, and raise its failure as an `ApiError`."""
        if not is_slow:
            return await _run_on(self._quick, task, *arguments)
        _reject_if_full(self._slow_tasks)
        self._slow_tasks += 1
        try:
            return await _run_on(self._slow, task, *arguments)
        finally:
            self._slow_tasks -= 1

    @asynccontextmanager
    async def body(self, request: Request, limit: int) -> AsyncIterator[Body]:
        """Receive a body of at most `limit` bytes. A large one waits in a file, which lasts as long as the context."""
        too_large = ApiError("too_large", f"The body is larger than the limit of {limit // 10**6} MB.")
        if int(request.headers.get("content-length", 0)) > limit:
            raise too_large
        with ExitStack() as cleanup:
            buffer = bytearray()
            size = 0
            file: IO[bytes] | None = None
            async for chunk in _chunks(request):
                buffer += chunk
                size += len(chunk)
                if size > limit:
                    raise too_large
                if size > _MAX_SHORT_BODY:
                    file = file or self._temporary_file(cleanup)
                    file.write(buffer)
                    buffer.clear()
            if file:
                file.close()
            yield Path(file.name) if file else bytes(buffer)

    def _temporary_file(self, cleanup: ExitStack) -> IO[bytes]:
        _reject_if_full(self._large_bodies)
        self._large_bodies += 1
        cleanup.callback(self._forget_body)
        folder = cleanup.enter_context(tempfile.TemporaryDirectory(prefix="textrisk-", ignore_cleanup_errors=True))
        return cleanup.enter_context(Path(folder, "body").open("wb"))

    def _forget_body(self) -> None:
        self._large_bodies -= 1


def _slow_names() -> list[bytes]:
    """List the words that mark a short body as long work. Looking for them costs less than parsing the body."""
    names = [f'"{entry.name}"'.encode() for entry in catalogue().values() if entry.is_slow]
    names.append(b"transformer")  # That method of tone is slow on the shortest text.
    model = custom_model()
    if model and model.is_trained and model.load().text_column:
        names.append(b'"model_pd"')
    return names


async def _run_on(workers: Workers, task: Callable[..., Result | Failure], *arguments: object) -> Result:
    try:
        result: Result | Failure = await asyncio.wrap_future(workers.submit(attempt, task, *arguments))
    except WorkerError as error:
        raise ApiError("too_large", str(error)) from None
    if isinstance(result, Failure):
        raise ApiError.of(result)
    return result


async def _chunks(request: Request) -> AsyncIterator[bytes]:
    stream = request.stream()
    try:
        while True:
            async with asyncio.timeout(settings.SILENCE_SECONDS):
                chunk = await anext(stream, None)
            if chunk is None:
                return
            yield chunk
    except (TimeoutError, ClientDisconnect):
        raise ApiError("timeout", "The body stopped coming before its end.") from None


def _reject_if_full(in_hand: int) -> None:
    if in_hand >= settings.MAX_WAITING:
        message = f"{settings.MAX_WAITING} long requests are already in hand. Try again, or submit a job to /v1/jobs."
        raise ApiError("too_many_requests", message, {"Retry-After": "5"})
