"""Loads the fastest build of the kernel that this processor runs; kernel.pyi has the functions."""

import importlib
import importlib.util
import os

from verifier.core.errors import MissingDependency

try:
    _build = importlib.import_module("verifier.native._portable")
except ImportError as error:
    raise MissingDependency("the compiled kernel", error) from error

if (
    _build.runs_avx2()
    and not os.environ.get("MATCHPROOF_PORTABLE")
    and importlib.util.find_spec("verifier.native._avx2")
):
    _build = importlib.import_module("verifier.native._avx2")

globals().update({name: value for name, value in vars(_build).items() if name[0] != "_"})
