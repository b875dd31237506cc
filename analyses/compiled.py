"""Compiled kernels, and running them on every core."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])
Item = TypeVar("Item")
Output = TypeVar("Output")


def kernel(function: Function) -> Function:
    """Compile on first use, without the GIL, and keep the result where a folder can be written.

    Numba's cache does not notice a change to a callee in another file, so a kernel calls only
    kernels of its own file.
    """
    try:
        return cast(Function, numba.njit(nogil=True, cache=True, error_model="numpy")(function))
    except RuntimeError:  # no writable folder for the cache
        return cast(Function, numba.njit(nogil=True, error_model="numpy")(function))


def core_count() -> int:
    """The cores to use: SHOAL_THREADS if it is set, otherwise all that this process may run on."""
    setting = os.environ.get("SHOAL_THREADS", "")
    if setting.isdecimal() and int(setting) > 0:
        return int(setting)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def on_every_core(function: Callable[[Item], Output], items: Iterable[Item]) -> list[Output]:
    """Map in order on a thread pool. Seed each item apart, so that the core count changes nothing."""
    work = list(items)
    threads = min(core_count(), len(work))
    if threads <= 1:
        return [function(item) for item in work]
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(function, work))
