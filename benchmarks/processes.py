"""A service's processes, and work to keep them busy, for the drills and the benchmarks."""

from contextlib import suppress
from urllib.parse import urlencode

import psutil

# It would compute for some minutes.
_ENDLESS = "return-values/sensitivity"
_ENDLESS_PARAMETERS = {
    "method": "eps",
    "resamples": 20_000,
    "thresholds_m": [round(2 + index / 100, 2) for index in range(100)],
    "separations_hours": list(range(12, 112)),
    "steps_hours": [1 + index / 50 for index in range(100)],
}
_BUSY_CPU_S = 0.5


def endless_path(station: str) -> str:
    return f"/v1/stations/{station}/{_ENDLESS}?{urlencode(_ENDLESS_PARAMETERS, doseq=True)}"


def endless_job(station: str) -> dict[str, object]:
    return {"analysis": _ENDLESS, "parameters": _ENDLESS_PARAMETERS, "stations": [station]}


def family(pid: int) -> list[psutil.Process]:
    """A process and all its descendants."""
    head = psutil.Process(pid)
    return [head, *head.children(recursive=True)]


def has_ended(process: psutil.Process) -> bool:
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def memory_mb(processes: list[psutil.Process]) -> float:
    """Their proportional set sizes, in which a shared page counts once. Linux only."""
    total = 0
    for process in processes:
        with suppress(psutil.Error):
            total += process.memory_full_info().pss
    return total / 1e6


def cpu_seconds(processes: list[psutil.Process]) -> float:
    """Theirs so far, with that of the children that they have outlived."""
    total = 0.0
    for process in processes:
        with suppress(psutil.Error):
            used = process.cpu_times()
            total += used.user + used.system + used.children_user + used.children_system
    return total


class BusyChildren:
    """Finds the children of a service's fork server that have computed for a while since this was made."""

    def __init__(self, pid: int) -> None:
        self._pid = pid
        self._before = self._cpu_seconds()

    def __call__(self, count: int = 1) -> list[psutil.Process]:
        """Empty until there are `count` of them."""
        busy = [child for child, used in self._cpu_seconds().items() if used - self._before.get(child, 0) > _BUSY_CPU_S]
        return busy if len(busy) >= count else []

    def _cpu_seconds(self) -> dict[psutil.Process, float]:
        used = {}
        for process in family(self._pid)[1:]:
            with suppress(psutil.Error):
                if process.ppid() != self._pid and not has_ended(process):
                    used[process] = process.cpu_times().user
        return used
