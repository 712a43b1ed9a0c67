"""Many tasks, each under a time limit, on every core or on a cluster, with nothing lost.

- `runner` hands out the `tasks`, shows their `progress` and returns their results in order.
- `journal` keeps results on disk. A run resumes from it, and early results wait there.
- `pool` keeps long-lived workers on this machine, and `cluster` runs such pools on Dask.
"""

from checks.campaign.runner import run_campaign
from checks.campaign.tasks import Settings, TaskResult, usable_cores

__all__ = ["Settings", "TaskResult", "run_campaign", "usable_cores"]
