import gc
import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import settings

from recipes.datasets import DATA
from tests.needs import require
from tests.sec_server import SecServer
from textrisk._limits import OBJECTS_BETWEEN_COLLECTIONS
from textrisk_api.cli import main

gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)  # As the command does, so that it is the same for every test.

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")

# A test that uses one of these needs another program, PyTorch, the real data, the built wheel or a running service.
SLOW_FIXTURES = {"browser", "office", "calc", "postgres", "_neural_extra", "shared_data", "installed", "service"}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if SLOW_FIXTURES.intersection(item.fixturenames):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def shared_data():
    """The folder of real filings and data sets."""
    require(DATA.is_dir(), f"the evaluation data in {DATA}")
    return DATA


@pytest.fixture(scope="session", autouse=True)
def _away_from_the_user(tmp_path_factory):
    """No test sees the user's store, key or identity. Without an identity, nothing is ever sent to the real SEC."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("TEXTRISK_") and name != "TEXTRISK_DATA"]:
            patch.delenv(name)
        patch.setenv("TEXTRISK_HOME", str(tmp_path_factory.mktemp("home")))
        # The default would be downloaded.
        patch.setenv("TEXTRISK_TONE_MODEL", str(Path(__file__).parent / "text" / "neural" / "tone_format_1"))
        yield


@pytest.fixture
def home(monkeypatch, tmp_path_factory):
    """An empty folder for the store and the cache."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("TEXTRISK_HOME", str(folder))
    return folder


@pytest.fixture
def edgar_server(home, monkeypatch):
    """A stand-in for the SEC with no companies yet, which this process and its children use."""
    with SecServer() as server:
        for name, value in server.env.items():
            monkeypatch.setenv(name, value)
        yield server


@pytest.fixture
def cli(monkeypatch, capsys, tmp_path, home):
    """Run the command in this process, in an empty folder. Gives its exit code, output and messages."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["textrisk", *map(str, arguments)])
        with pytest.raises(SystemExit) as stopped:
            main()
        return SimpleNamespace(code=stopped.value.code, **capsys.readouterr()._asdict())

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TEXTRISK_MODEL", "")  # So that what --model sets is undone.
    monkeypatch.setenv("TEXTRISK_FLOORS", "")
    return run
