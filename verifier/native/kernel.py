"""Loads the fastest build of the kernel that this processor runs; kernel.pyi has the functions."""

import importlib
import importlib.util
import os
from types import ModuleType

from verifier.core.errors import MissingDependency


def _load() -> ModuleType:
    """`make run` compiles only the build for its own processor, so either may be missing."""
    names = ["verifier.native._portable", "verifier.native._avx2"]
    first, *others = [name for name in names if importlib.util.find_spec(name)] or names
    try:
        build = importlib.import_module(first)
    except ImportError as error:
        raise MissingDependency("the compiled kernel", error) from error
    if first.endswith("avx2") and not build.runs_avx2():
        raise MissingDependency("the compiled kernel", ImportError("it is for another processor"))
    if others and build.runs_avx2() and not os.environ.get("MATCHPROOF_PORTABLE"):
        return importlib.import_module(others[0])
    return build


globals().update({name: value for name, value in vars(_load()).items() if name[0] != "_"})
