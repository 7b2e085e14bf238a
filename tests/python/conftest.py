import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import fgnfast
from fgnfast import _backend, cli

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
os.environ.setdefault("MPLBACKEND", "Agg")


@pytest.fixture(params=_backend.LEVELS)
def level(request):
    """Runs the test on each instruction set that this machine has."""
    core, usual = _backend.core, _backend.core.instruction_set()
    core.use_level(core.levels.index(request.param))
    assert core.instruction_set() == request.param
    yield request.param
    core.use_level(core.levels.index(usual))


@pytest.fixture
def data():
    if not os.environ.get("FGNFAST_DATA"):
        pytest.skip("FGNFAST_DATA does not name the folder of real data")
    return Path(os.environ["FGNFAST_DATA"])


@pytest.fixture
def read(tmp_path):
    """Saves a file's content, and reads it."""

    def read(content, column=None, **options):
        path = tmp_path / "table"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return fgnfast.read_series(path, column=column, **options)

    return read


@pytest.fixture
def command(capfd):
    """Runs the command line in this process, and gives its status, output and messages."""

    def run(*words):
        try:
            status = cli.main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return status, *capfd.readouterr()

    return run


@pytest.fixture
def mistake(command):
    """Runs a command that must fail with one line and status 2, and gives that line."""

    def run(*words):
        status, out, err = command(*words)
        assert (status, out) == (2, "")
        assert err.startswith("fgnfast: error: ")
        assert err.count("\n") == 1
        return err

    return run


@pytest.fixture
def python(tmp_path):
    """Runs a program in a new interpreter."""

    def run(program, timeout=120, **environment):
        return subprocess.run(
            [sys.executable, "-c", program],
            capture_output=True,
            text=True,
            timeout=timeout,
            cwd=tmp_path,
            env={**os.environ, **environment},
        )

    return run


def pytest_addoption(parser):
    parser.addoption(
        "--slow", action="store_true", help="also run fresh installs, qemu and the like"
    )


def pytest_configure(config):
    config.addinivalue_line(
        "markers", "consumer: compiles a program, whatever the version of Python"
    )
    config.addinivalue_line("markers", "slow: takes minutes, so it runs only with --slow")


def pytest_runtest_setup(item):
    if item.get_closest_marker("slow") and not item.config.getoption("--slow"):
        pytest.skip("runs only with --slow")


@pytest.fixture(autouse=True)
def closed_figures():
    """pyplot keeps every figure, and warns in whichever test opens the twenty-first."""
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
