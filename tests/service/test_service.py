import io
import json
import socket
import subprocess
import sys
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import httpx
import pandas as pd
import psutil
import pytest

import textrisk
from benchmarks.service_process import serving
from tests.invented import ANALYSIS, FAILING, SAMPLES, SOUND, html, report
from tests.scoring.firms import weekly
from textrisk._catalogue import catalogue, catalogue_version
from textrisk_api.service.settings import MAX_CALLS, MAX_JSON_BYTES, Settings

KEY = "a-key-for-the-tests"


def error_of(reply, status):
    assert reply.status_code == status, reply.text
    error = reply.json()["error"]
    assert set(error) == {"code", "message", "request_id"}
    assert error["request_id"] == reply.headers["x-request-id"]
    return error["message"]


def finished(http, reply):
    assert reply.status_code == 202, reply.text
    while (status := http.get(reply.headers["location"]).json())["state"] in ("queued", "running"):
        time.sleep(0.1)
    return status


@pytest.mark.parametrize(
    ("route", "body", "status", "message"),
    [
        ("rating", '{"pd": 2.5}', 422, "pd: got 2.5; expected a fraction"),
        ("rating", '{"pd": [0.1, "high"]}', 422, 'pd, row 1: got "high"'),
        ("rating", '{"pd": true}', 422, "pd: got true"),
        ("rating", '{"pd": NaN}', 422, "not JSON"),
        ("rating", '{"pd": 1e999}', 422, "pd: got Infinity"),
        ("rating", "{}", 422, "pd: it is missing"),
        ("rating", "[" * 100_000, 422, "not JSON"),
        ("rating", "[]", 422, "expected an object"),
        ("z_score", '{"acounts": []}', 422, "acounts: there is no such argument; expected accounts"),
        ("z_score", '{"accounts": [{"total_asets": 1}]}', 422, "expected some of total_assets"),
        ("z_score", '{"accounts": [{"sales": "lots"}]}', 422, "column sales, row 0"),
        ("z_score", '{"accounts": {"sales": 1, "Sales": 2}}', 422, "two spellings"),
        ("z_zone", '{"score": 1, "variant": "y"}', 422, "expected one of z, z_prime"),
        ("word_counts", '{"texts": "a", "dictionary": "words.csv"}', 422, "dictionary: there is no such argument"),
        ("filing_pd", json.dumps({"filing": str(SOUND)}), 422, "opens no paths or URLs"),
        ("filing_pd", '{"filing": "README.md"}', 422, "opens no paths or URLs"),
        ("filing_pd", '{"filing": "docs"}', 404, "no ticker 'docs'"),
        ("filing_pd", json.dumps({"filing": {"id": "0" * 64}}), 422, "Load the filing again"),
        ("filing_pd", '{"filing": "AAPL", "year": 1999}', 404, "no annual report for 1999"),
        ("score_filing", "%PDF-1.7", 422, "PDF"),
        ("score_filing", "", 422, "empty"),
        ("score_filing?market_value=-1", "x", 422, "market_value: got '-1'"),
        ("batch", json.dumps({"calls": [{}] * (MAX_CALLS + 1)}), 413, "more than 10,000"),
        ("rating", json.dumps({"pd": [0] * 1_048_577}), 413, "more than 1,048,576"),
        ("nothing", "{}", 404, "/docs"),
        ("health", "{}", 405, "/docs"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_mistake_gets_a_4xx_that_names_it(http, route, body, status, message):
    assert message in error_of(http.post(f"/v1/{route}", content=body), status)


def test_a_wrong_call_fails_alone_in_its_batch(http):
    calls = [{"function": "rating", "arguments": {"pd": pd}} for pd in (0.002, 2.5, None, [0.2, 0.002], "x")]
    results = http.post("/v1/batch", json={"calls": [*calls, {"function": "ratin"}, 7]}).json()["results"]
    assert [one.get("result", "error") for one in results] == ["BBB", "error", None, ["CCC", "BBB"], *["error"] * 3]
    assert "expected rating" in results[5]["error"]["message"]


def test_a_body_over_the_limit_is_refused_unread(service):
    url = httpx.URL(service.url)
    with socket.create_connection((url.host, url.port), timeout=60) as client:
        client.sendall(
            f"POST /v1/rating HTTP/1.1\r\nHost: localhost\r\nContent-Length: {MAX_JSON_BYTES + 1}\r\n\r\n".encode()
        )
        assert client.recv(100).startswith(b"HTTP/1.1 413")


def test_a_body_of_unstated_length_is_held_to_the_limit(http):
    assert "64 MB" in error_of(http.post("/v1/rating", content=(b" " * 10**6 for _ in range(65))), 413)


def test_an_upload_gives_what_python_gives(http):
    score = textrisk.score_filing(FAILING)
    raw = http.post(
        "/v1/score_filing", params={"name": FAILING.name, "report": True}, content=FAILING.read_bytes()
    ).json()["result"]
    form = http.post("/v1/score_filing", files={"upload": (f"../../{FAILING.name}", FAILING.read_bytes())}).json()[
        "result"
    ]
    assert score.to_dict().items() <= raw.items()
    assert raw["report"] == score.to_html()
    assert form == raw | {"report": None}
    assert [effect["reason"] for effect in raw["accounting_reasons"]] == [e.reason for e in score.accounting_reasons]


def test_a_market_value_counts_for_pasted_text_as_for_an_upload(http):
    route = "/v1/score_filing?market_value=5000000000"
    uploaded = http.post(route, content=FAILING.read_bytes()).json()["result"]
    pasted = http.post(route, json={"filing": {"text": FAILING.read_text("utf-8")}}).json()["result"]
    assert pasted["market_value_basis"] == "given"
    assert pasted["pd"] == uploaded["pd"] == textrisk.score_filing(FAILING, market_value=5e9).pd


def test_prices_come_in_a_form_or_in_json(http):
    prices = weekly(swing=1.2)
    records = [{"date": str(day.date()), "close": price} for day, price in prices.items()]
    expected = textrisk.score_filing(SOUND, market_value=3e9, prices=prices, as_of="2025-02-28")
    route = "/v1/score_filing?market_value=3000000000&as_of=2025-02-28"
    filing = {"text": SOUND.read_text("utf-8")}
    form = {"file": (SOUND.name, SOUND.read_bytes()), "prices": ("prices.csv", prices.rename_axis("date").to_csv())}
    for reply in (http.post(route, files=form), http.post(route, json={"filing": filing, "prices": records})):
        result = reply.json()["result"]
        assert result["distance_to_default"] == pytest.approx(expected.distance_to_default)
        assert [result["pd_reasons"][-1]["pd_after"], result["pd_curve"][0]] == pytest.approx([expected.pd] * 2)
    refused = http.post(route, files=form | {"prices": ("prices.csv", "nothing,here\n1,2\n")})
    assert (refused.status_code, "prices.csv" in refused.text, "textrisk-" in refused.text) == (422, True, False)
    assert http.post("/v1/filing_pd", json={"filing": filing, "prices": "prices.csv"}).status_code == 422
    assert "use filing_score" in http.post("/v1/filing_pd", json={"filing": filing, "prices": records[:3]}).text


def test_exhibits_may_come_in_any_order(http):
    files = [
        ("file", ("ex13.htm", html("Financial Review", *ANALYSIS))),
        ("file", ("10k.htm", report("See Exhibit 13."))),
    ]
    result = http.post("/v1/score_filing", files=files).json()["result"]
    assert (result["file"], result["exhibits"], result["mda_status"]) == ("10k.htm", "ex13.htm", "found")


def test_an_upload_is_kept_only_when_asked(http):
    content = SOUND.read_bytes() + b"\n"
    for keep, status in ((False, 422), (True, 200)):
        result = http.post("/v1/score_filing", params={"keep": keep}, content=content).json()["result"]
        reply = http.post("/v1/filing_pd", json={"filing": {"id": result["sha256"]}})
        assert reply.status_code == status
    assert reply.json() == {"result": result["pd"]}


def test_long_work_holds_up_no_other_call(http, service):
    long = report(*ANALYSIS * 4000)
    with ThreadPoolExecutor(4) as threads:
        uploads = [
            threads.submit(httpx.post, f"{service.url}/v1/score_filing", content=long, timeout=300, trust_env=False)
            for _ in range(2)
        ]
        answered = 0
        while not any(upload.done() for upload in uploads):
            answered += http.post("/v1/rating", json={"pd": 0.2}).is_success and http.get("/v1/health").is_success
    assert answered > 50
    assert [upload.result().status_code for upload in uploads] == [200, 200]


def test_killed_workers_are_replaced(http, service):
    workers = psutil.Process(service.process.pid).children()
    for worker in workers:
        worker.kill()
    while any(worker.status() != psutil.STATUS_ZOMBIE or worker.num_threads() > 1 for worker in workers):
        time.sleep(0.02)
    assert http.post("/v1/rating", json={"pd": 0.2}).json() == {"result": "CCC"}


def test_a_job_is_submitted_polled_and_downloaded(http):
    with zipfile.ZipFile(archive := io.BytesIO(), "w") as zipped:
        for sample in sorted(SAMPLES.iterdir()):
            zipped.write(sample, sample.name)
        zipped.writestr("empty.htm", b"")
    submitted = http.post("/v1/jobs", params={"name": "all.zip"}, content=archive.getvalue())
    place = submitted.headers["location"]
    assert "still" in error_of(http.get(f"{place}/result"), 409)
    assert finished(http, submitted).items() >= {"state": "done", "total": 4, "done": 4, "failed": 1}.items()
    table = pd.read_parquet(io.BytesIO(http.get(f"{place}/result", params={"format": "parquet"}).content))
    assert table["pd"][:3].tolist() == [textrisk.filing_pd(sample) for sample in sorted(SAMPLES.iterdir())]
    assert http.get(f"{place}/result").text.splitlines()[-1].startswith("all.zip/empty.htm,")
    assert http.delete(place).status_code == 204
    assert "no such job" in error_of(http.get(place), 404)


def test_a_job_takes_companies_and_never_paths(http):
    assert "row 1" in error_of(http.post("/v1/jobs", json={"companies": ["AAPL", "../docs"]}), 422)
    status = finished(http, http.post("/v1/jobs", json={"companies": ["AAPL", "docs"], "years": [2023, 2024]}))
    rows = list(map(json.loads, http.get(f"/v1/jobs/{status['id']}/result?format=jsonl").text.splitlines()))
    assert [row["fiscal_year"] for row in rows] == [2023, 2024, None, None]


@pytest.mark.parametrize(
    "headers", [{"Host": "rebound.example"}, {"Origin": "https://other.example"}, {"Origin": "null"}]
)
def test_another_site_is_turned_away(http, headers):
    assert "not allowed" in error_of(http.post("/v1/rating", json={"pd": 0.2}, headers=headers), 403)


def test_it_will_not_listen_beyond_loopback_without_a_key(cli, monkeypatch):
    with pytest.raises(textrisk.InputError, match="needs an API key"):
        Settings.checked("0.0.0.0", [], [], 60, None)
    monkeypatch.setenv("TEXTRISK_API_KEY", KEY)
    assert Settings.checked("0.0.0.0", [], [], 60, None).keys == (KEY,)
    monkeypatch.setenv("TEXTRISK_API_KEY", "short")
    assert "at least 16" in cli("serve").err


def test_a_port_in_use_is_explained(cli, service):
    assert "in use" in cli("serve", "--port", httpx.URL(service.url).port).err


@pytest.mark.slow
def test_keys_rates_origins_and_the_log(tmp_path):
    options = ("--rate-limit", "8", "--allow-origin", "https://credit.example", "--allow-host", "risk.example")
    with (
        serving(tmp_path, *options, TEXTRISK_API_KEY=f"another-key-of-ours,{KEY}") as service,
        httpx.Client(base_url=service.url, timeout=120, trust_env=False) as http,
    ):

        def call(**headers):
            return http.post("/v1/rating?confidential", json={"pd": "confidential words"}, headers=headers)

        assert "API key" in error_of(call(), 401)
        assert "API key" in error_of(call(authorization=f"Bearer {KEY}x"), 401)
        assert http.get("/metrics").status_code == 401
        allowed = call(
            authorization=f"Bearer {KEY}",
            origin="https://credit.example",
            host="risk.example:80",
            **{"x-request-id": "ours-1"},
        )
        assert (allowed.status_code, allowed.headers["access-control-allow-origin"]) == (422, "https://credit.example")
        metrics = http.get("/metrics", headers={"x-api-key": KEY}).text
        assert 'textrisk_requests_total{method="POST",route="/v1/rating",status="422"} 1.0' in metrics
        limited = [call() for _ in range(12)][-1]
        assert "8 requests a minute" in error_of(limited, 429)
        assert int(limited.headers["retry-after"]) >= 1
        assert http.get("/v1/health").json()["status"] == "ok"
        workers = psutil.Process(service.process.pid).children()
    assert not psutil.wait_procs(workers, timeout=30)[1]
    lines = list(map(json.loads, (log := service.log.read_text()).splitlines()))
    assert KEY not in log
    assert "confidential" not in log
    assert any(
        line.items() >= {"request_id": "ours-1", "status": 422, "error": "invalid_argument"}.items() for line in lines
    )


def test_the_manifest_names_files_that_are_served(http, service):
    manifest = ElementTree.fromstring(http.get("/addin/manifest.xml").content)
    assert manifest.findtext("{*}Version") == catalogue_version()
    assert manifest.find(".//{*}Runtime").get("lifetime") == "long"
    resources = {element.get("id") for element in manifest.find(".//{*}Resources").iter()}
    assert {element.get("resid") for element in manifest.iter()} <= resources
    urls = {url for element in manifest.iter() if (url := element.get("DefaultValue", "")).startswith("http")}
    assert all(url.startswith(service.url) and http.get(url).is_success for url in urls)
    metadata = http.get("/addin/functions.json", headers={"Origin": "https://excel.example"})
    assert [function["id"].lower() for function in metadata.json()["functions"]] == list(catalogue())
    assert metadata.headers["access-control-allow-origin"] == "*"


def test_transformer_tone_uses_the_servers_model_and_a_client_cannot_name_another(http):
    body = {"sentences": ["Sales rose.", None], "method": "transformer"}
    found = http.post("/v1/sentence_tone", json=body).json()["result"]
    assert [row["score"] for row in found] == [
        pytest.approx(textrisk.sentence_tone(**body)["score"][0], abs=1e-5),
        None,
    ]
    assert http.post("/v1/sentence_tone", json=body | {"model": "other"}).status_code == 422


@pytest.mark.slow
@pytest.mark.timeout(900)
def test_schemathesis_finds_no_5xx_and_no_departure_from_the_schema(settings, tmp_path):
    checks = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
    with serving(tmp_path) as service:
        command = [sys.executable, "-m", "schemathesis.cli", "run", f"{service.url}/openapi.json", "--checks", checks]
        options = ["--seed", "1", "--max-examples", "20", "--generation-database", "none", "--request-timeout", "120"]
        options += ["--phases", "examples,coverage,fuzzing", "--suppress-health-check", "all"]
        result = subprocess.run([*command, *options], capture_output=True, text=True, cwd=tmp_path, check=False)
    assert result.returncode == 0, result.stdout[-6000:] + result.stderr
    log = list(map(json.loads, service.log.read_text().splitlines()))
    assert {f"/v1/{name}" for name in catalogue()} <= {line["route"] for line in log if line.get("status") == 200}
