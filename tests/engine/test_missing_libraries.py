"""A missing system library is named with its package."""
import os
import subprocess

import pytest

from understudy.running import engine


def test_when_building(root):
    done = subprocess.run(["cmake", "-S", root, "-B", "build", "-DCMAKE_DISABLE_FIND_PACKAGE_pugixml=ON"], text=True,
                          capture_output=True, env={**os.environ, "PKG_CONFIG_LIBDIR": ".", "PKG_CONFIG_PATH": ""})
    assert done.returncode != 0 and "apt-get install libpugixml-dev coinor-libcbc-dev" in done.stderr


def test_when_importing(monkeypatch):
    def fail(name):
        raise ImportError("libCbcSolver.so.3: cannot open shared object file: No such file or directory")
    monkeypatch.setattr(engine, "import_module", fail)
    with pytest.raises(ImportError, match="libCbcSolver.so.3: .* apt-get install coinor-libcbc-dev"):
        engine.engine.__wrapped__()
