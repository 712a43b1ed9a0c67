"""Many tasks, each under a time limit, on every core or on a cluster, with nothing lost.

runner     hands out tasks and returns their results in order
journal    results on disk: what a run resumes from, and where early results wait their turn
pool       long-lived workers on this machine; `cluster` runs such pools on Dask
worker     one child process, seen from its parent; `child` is the other side
"""

from checks.campaign.runner import run_campaign
from checks.campaign.tasks import Settings, TaskResult, usable_cores

__all__ = ["Settings", "TaskResult", "run_campaign", "usable_cores"]
