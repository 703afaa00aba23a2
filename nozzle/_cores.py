"""How many cores this process may keep busy."""

import math
import os
from contextlib import suppress
from pathlib import Path

_GROUPS = Path("/sys/fs/cgroup")
_MEMBERSHIP = Path("/proc/self/cgroup")


def usable_cores() -> int:
    """The machine's, less what its affinity or a container's quota keeps from this process."""
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    return min([cores, *map(math.ceil, _quotas())])


def _quotas() -> list[float]:
    """In cores: those of Linux's control groups, of either version, that hold this process."""
    folders = {_GROUPS, _GROUPS / "cpu"}
    with suppress(OSError):
        for line in _MEMBERSHIP.read_text(encoding="utf-8").splitlines():
            _, controllers, name = line.split(":", 2)
            group = Path(name.lstrip("/"))
            if not controllers or "cpu" in controllers.split(","):
                folders |= {_GROUPS / controllers / each for each in (group, *group.parents)}
    quotas = []
    for folder in folders:
        for files in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            # No limit is written as "max", or as -1.
            with suppress(OSError, ValueError):
                words = b" ".join((folder / file).read_bytes() for file in files).split()
                quota, period = map(int, words)
                quotas += [quota / period] if quota > 0 else []
    return quotas
