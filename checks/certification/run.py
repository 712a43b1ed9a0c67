"""A whole run of `certify`."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from checks.campaign import Settings, TaskResult, run_campaign
from checks.certification.certificates import assemble
from checks.certification.counterexamples import Refutation
from checks.certification.plan import Plan
from checks.certification.tally import Tally
from checks.claims.inequalities import INEQUALITIES, proved_from
from checks.claims.registry import CLAIMS
from checks.findings import save_by_content
from exact.errors import INTERNAL_ERROR
from exact.formats.documents import Document
from exact.geometry.engines import engine


def certify(plan: Plan, settings: Settings, *, out: Path | None, strict: bool) -> Document:
    """Decide the plan's claims, write certificates to `out` as they arrive, and report."""
    tallies = {claim: Tally(CLAIMS[claim]) for claim in plan.claims}
    here, engines = engine(), set[str]()
    certificates = 0
    if any(inequality.claim in plan.claims for inequality in INEQUALITIES):
        import sympy  # noqa: F401 (once, so that forked workers do not each pay for it)
    for result in run_campaign(plan, plan.count, identity=plan.identity(), settings=settings):
        game = plan.game(result.index)
        # A result may come from another machine, with another engine.
        engines.update(r.get("engine", "cddlib") for r in result.records if "claim" in r)
        for record in _decisions(plan, result):
            tallies[record["claim"]].add(plan.label(result.index), game, record)
        if out and (certificate := assemble(game, result.records)):
            certificates += bool(save_by_content(certificate, out, f"game-{result.index + 1:05}"))
    refutations = [refutation for tally in tallies.values() for refutation in tally.refutations]
    (*shrunk, inequalities), unfinished = _conclude(plan, refutations, settings)
    counterexamples = [r.save(s, plan.seed, out) for r, s in zip(refutations, shrunk, strict=True)]
    crashed = any(INTERNAL_ERROR in line for line in unfinished)
    return {
        "format": "exact-ssg/certify/1",
        "status": _status(list(tallies.values()), strict, crashed),
        "games": plan.count,
        "class": _class_document(plan),
        "seed": plan.seed,
        "strict": strict,
        "engine": " and ".join(sorted(engines)) or here,
        "certificates": certificates,
        "claims": {c: tally.document(plan.count, plan.exhaustive) for c, tally in tallies.items()},
        "counterexamples": counterexamples,
        "inequalities": inequalities["proved"] if inequalities else [],
        "unfinished": unfinished,
    }


def _class_document(plan: Plan) -> Document | None:
    sizes = list(range(plan.targets[0], plan.targets[1] + 1)) if plan.exhaustive else None
    return {"targets": sizes, "denominator": plan.denominator} if sizes else None


def _conclude(
    plan: Plan, refutations: list[Refutation], settings: Settings
) -> tuple[list[Document | None], list[str]]:
    """Each refutation shrunk, then the inequalities. None where one failed, and the reasons."""
    work = partial(_concluding_task, plan, refutations)
    names = [*(f"shrinking the witness for {r.claim}" for r in refutations), "sympy's inequalities"]
    here = Settings(jobs=settings.jobs, time_limit=settings.time_limit)
    results = list(run_campaign(work, len(names), identity={}, settings=here))
    reasons = [f"{names[result.index]}: {_failure(result)}" for result in results if result.failure]
    return [result.records[0] if result.records else None for result in results], reasons


def _concluding_task(plan: Plan, refutations: list[Refutation], index: int) -> Iterator[Document]:
    if index < len(refutations):
        yield refutations[index].shrunk(plan.seed)
        return
    yield {
        "proved": [
            {"claim": i.claim, "statement": i.statement, "proved_from_n": proved_from(i)}
            for i in INEQUALITIES
            if i.claim in plan.claims
        ]
    }


def _decisions(plan: Plan, result: TaskResult) -> list[Document]:
    """A record for each claim of the game. Those that a failure cut off are undecided."""
    decided = {record["claim"]: record for record in result.records if "claim" in record}
    cut_off = {"verdict": "undecided", "detail": _failure(result), "evidence": None}
    return [decided.get(c) or {"claim": c, **cut_off} for c in plan.claims_for(result.index)]


def _failure(result: TaskResult) -> str:
    """A worker that dies has crashed, unless it was killed, as happens when memory runs out."""
    text = result.failure or ""
    crashed = text.startswith("the worker ended") and "SIGKILL" not in text
    return f"{INTERNAL_ERROR}: {text}" if crashed else text


def _status(tallies: list[Tally], strict: bool, crashed: bool) -> str:
    if any(t.counts["refuted"] and (strict or not t.claim.erratum) for t in tallies):
        return "failed"
    return "undecided" if crashed or any(t.counts["undecided"] for t in tallies) else "passed"
