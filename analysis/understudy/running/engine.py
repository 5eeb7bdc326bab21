"""Finds the compiled engine, or says how to get it."""
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

# By the start of a library's name. Each of these packages brings the right version on any release.
_DEBIAN_PACKAGES = {
    "libboost_program_options": "libboost-program-options-dev", "libcrypto": "libssl-dev", "libfmt": "libfmt-dev",
    "libpugixml": "libpugixml-dev", "libyaml-cpp": "libyaml-cpp-dev", "libz.": "zlib1g", "libbz2": "libbz2-dev",
    "libstdc++": "libstdc++6",
    **dict.fromkeys(("libCbc", "libCgl", "libClp", "libCoin", "libOsi", "libblas", "liblapack"), "coinor-libcbc-dev"),
}


@cache
def engine() -> Any:
    try:
        return import_module("understudy._engine")
    except ModuleNotFoundError:
        raise ImportError(f"the package in {Path(__file__).parents[1]} has no engine, so it can only read and draw "
                          "results; 'pip install .' in the checkout gives one that has") from None
    except ImportError as error:
        for library, package in _DEBIAN_PACKAGES.items():
            if str(error).startswith(library):
                raise ImportError(f"{error}; on Debian or Ubuntu: sudo apt-get install {package}") from None
        raise
