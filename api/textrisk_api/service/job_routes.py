"""Submit a batch of filings as a job, poll it, and download its table."""

from typing import Literal

from fastapi import APIRouter, Request, Response
from fastapi.responses import FileResponse

from textrisk_api.service.errors import ApiError
from textrisk_api.service.function_routes import FileName, upload_limit
from textrisk_api.service.job_work import JobRequest, job_table, prepare_job
from textrisk_api.service.jobs import Jobs, JobStatus
from textrisk_api.service.lanes import Lanes
from textrisk_api.service.openapi import upload_body
from textrisk_api.service.uploads import Upload

MEDIA_TYPES = {
    "csv": "text/csv",
    "jsonl": "application/jsonl",
    "parquet": "application/vnd.apache.parquet",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def job_routes(lanes: Lanes, jobs: Jobs) -> APIRouter:
    router = APIRouter(prefix="/v1/jobs", tags=["Batches"])

    @router.post("", status_code=202, openapi_extra=upload_body(JobRequest))
    async def submit_job(request: Request, response: Response, name: FileName = "filing") -> JobStatus:
        """Score many filings. Send an archive, a form of files, or JSON that names companies or an index."""
        job, kind = await jobs.add(), request.headers.get("content-type", "")
        try:
            async with lanes.body(request, upload_limit(kind)) as body:
                jobs.start(job, await lanes.run(prepare_job, Upload(body, kind, name), job.folder))
        except BaseException:
            await jobs.remove(job)
            raise
        response.headers["Location"] = f"/v1/jobs/{job.id}"
        return job.status()

    @router.get("/{id}")
    async def job_status(id: str) -> JobStatus:
        """How far a job has come."""
        return jobs.get(id).status()

    @router.get(
        "/{id}/result",
        response_class=FileResponse,
        responses={200: {"content": {kind: {} for kind in MEDIA_TYPES.values()}}},
    )
    async def job_result(id: str, format: Literal["csv", "jsonl", "parquet", "xlsx"] = "csv") -> FileResponse:
        """A finished job's table, as textrisk score writes it."""
        if (job := jobs.get(id)).state != "done":
            raise ApiError(
                "not_ready", f"The job failed. {job.error}" if job.error else f"The job is still {job.state}."
            )
        path = await lanes.run(job_table, job.folder, format)
        return FileResponse(path, media_type=MEDIA_TYPES[format], filename=path.name)

    @router.delete("/{id}", status_code=204)
    async def delete_job(id: str) -> None:
        """Stop a job, and delete its files."""
        await jobs.remove(jobs.get(id))

    return router
