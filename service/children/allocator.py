"""Keeping freed arrays' memory for the next request."""

import ctypes
import platform

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8
_IS_GLIBC = platform.libc_ver()[0] == "glibc"
_LARGEST_KEPT = 32 * 2**20
_MOST_KEPT = 64 * 2**20


def keep_freed_memory() -> None:
    """Have glibc keep freed columns and network buffers. Faulting them in again is a sixth of a request's time."""
    if _IS_GLIBC:
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(_M_MMAP_THRESHOLD, _LARGEST_KEPT)
        mallopt(_M_TRIM_THRESHOLD, _MOST_KEPT)
        mallopt(_M_ARENA_MAX, 1)  # or each thread would keep as much again


def release_freed_memory() -> None:
    """Give back what is kept, and the free pages that lie between those in use."""
    if _IS_GLIBC:
        ctypes.CDLL(None).malloc_trim(0)
