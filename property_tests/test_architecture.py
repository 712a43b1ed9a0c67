"""The directions in which imports may run."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def imports(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "imports are absolute"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def within(name, *packages):
    return any(name == package or name.startswith(f"{package}.") for package in packages)


def broken_rule(module, imported):
    if within(module, "exact") and within(imported, "checks"):
        return "exact knows nothing of checks"
    if within(module, "checks.verifier") and not within(
        imported, "checks.verifier", *sys.stdlib_module_names
    ):
        return "the checker uses the standard library alone"
    if within(imported, "cdd") and module != "exact.geometry.cddlib":
        return "cdd stays behind one module"
    if within(imported, "checks.cli") and not within(module, "checks.cli"):
        return "nothing imports the command line"
    if within(imported, "checks.reports") and not within(module, "checks.cli", "checks.reports"):
        return "only the command line presents"
    if within(imported, "benchmarks", "property_tests", "examples"):
        return "the packages stand alone"
    return None


def test_the_packages_keep_the_rules():
    broken = [
        (module, imported, rule)
        for path in (*ROOT.glob("exact/**/*.py"), *ROOT.glob("checks/**/*.py"))
        for module in [".".join(path.relative_to(ROOT).with_suffix("").parts)]
        for imported in imports(path.read_text(encoding="utf-8"))
        if (rule := broken_rule(module, imported))
    ]
    assert broken == []


@pytest.mark.parametrize(
    ("module", "source"),
    [
        ("exact.model.game", "def lazy():\n    from checks import claims"),
        ("checks.verifier.game", "from exact.rational import to_fmpq"),
        ("checks.verifier.game", "import flint"),
        ("exact.solvers.vertices", "import cdd"),
        ("checks.reports.text", "from checks.cli import common"),
        ("checks.claims.study", "from checks import reports"),
        ("checks.audit", "import examples.highs"),
    ],
)
def test_each_rule_can_fail(module, source):
    assert all(broken_rule(module, imported) for imported in imports(source))


def test_the_checker_runs_without_site_packages():
    samples = sorted(ROOT.glob("property_tests/samples/*certificate*.json"))
    command = [sys.executable, "-S", "-m", "checks.verifier", *samples]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    assert result.stdout.count(": valid") == len(samples) > 0


def test_solving_a_small_game_imports_nothing_heavy():
    script = (
        "import sys; from checks.cli import cli; cli(['solve', 'figure-1'], standalone_mode=False);"
        "print({'numpy', 'sympy', 'highspy', 'matplotlib', 'hypothesis'} & set(sys.modules))"
    )
    result = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True
    )
    assert result.stdout.splitlines()[-1] == "set()"
