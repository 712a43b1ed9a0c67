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
from exact.formats.documents import Document
from exact.geometry.engines import engine


def certify(plan: Plan, settings: Settings, *, out: Path | None, strict: bool) -> Document:
    """Decide the plan's claims, write certificates to `out` as they arrive, and report."""
    tallies = {claim: Tally(CLAIMS[claim]) for claim in plan.claims}
    certificates = 0
    here, engines = engine(), set[str]()
    if any(inequality.claim in plan.claims for inequality in INEQUALITIES):
        import sympy  # noqa: F401 (once, so that forked workers do not each pay for it)
    for result in run_campaign(plan, plan.count, identity=plan.identity(), settings=settings):
        game, records = plan.game(result.index), _decisions(plan, result)
        for record in records:
            tallies[record["claim"]].add(plan.label(result.index), game, record)
        # It may come from another machine or a journal. Those that name no engine used cddlib.
        engines.update(r.get("engine", "cddlib") for r in result.records if "claim" in r)
        facets = result.records[0].get("facets") if result.records else None
        if out and (certificate := assemble(game, facets, records)):
            certificates += bool(save_by_content(certificate, out, f"game-{result.index + 1:05}"))
    refutations = [refutation for tally in tallies.values() for refutation in tally.refutations]
    *shrunk, inequalities = _conclude(plan, refutations, settings)
    counterexamples = [r.save(s, plan.seed, out) for r, s in zip(refutations, shrunk, strict=True)]
    return {
        "format": "exact-ssg/certify/1",
        "status": _status(list(tallies.values()), strict),
        "games": plan.count,
        "seed": plan.seed,
        "strict": strict,
        "engine": " and ".join(sorted(engines)) or here,
        "certificates": certificates,
        "claims": {claim: tally.document(plan.count) for claim, tally in tallies.items()},
        "counterexamples": counterexamples,
        "inequalities": inequalities["proved"] if inequalities else [],
    }


def _conclude(
    plan: Plan, refutations: list[Refutation], settings: Settings
) -> list[Document | None]:
    """Each refutation shrunk, then the inequalities, side by side. None where cut off."""
    work = partial(_concluding_task, plan, refutations)
    here = Settings(jobs=settings.jobs, time_limit=settings.time_limit)
    results = run_campaign(work, len(refutations) + 1, identity={}, settings=here)
    return [result.records[0] if result.records else None for result in results]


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
    cut_off = {"verdict": "undecided", "detail": result.failure, "evidence": None}
    return [decided.get(c) or {"claim": c, **cut_off} for c in plan.claims_for(result.index)]


def _status(tallies: list[Tally], strict: bool) -> str:
    if any(t.counts["refuted"] and (strict or not t.claim.erratum) for t in tallies):
        return "failed"
    return "undecided" if any(t.counts["undecided"] for t in tallies) else "passed"
