import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def binary():
    return str(Path(os.environ.get("UNDERSTUDY", ROOT / "build" / "understudy")).resolve())


@pytest.fixture
def understudy(binary, tmp_path):
    """Runs the program in the test's own folder and checks its exit code."""
    def run(*args, code=0, **options):
        done = subprocess.run([binary, *map(str, args)], cwd=tmp_path, capture_output=True, text=True, timeout=600,
                              **options)
        assert done.returncode == code, done.stderr
        return done
    return run
