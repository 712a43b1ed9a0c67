"""The layers of the two packages, and the rules that keep each mechanism in one place."""

import ast
import graphlib
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]

# A part may import the parts on later lines, and no other on its own line.
LAYERS = [
    "checks.cli",
    "checks.reports",
    "checks.certification checks.audit checks.learning",
    "checks.claims checks.proofs",
    "checks.annealing checks.campaign checks.external_attacker",
    "checks.shrinking checks.strategies checks.findings checks.examples",
    "checks.processes checks.transforms",
    "checks.verifier",
    "checks exact",
    "exact.learning",
    "exact.solving",
    "exact.solution",
    "exact.formats",
    "exact.solvers exact.generators exact.examples",
    "exact.spaces",
    "exact.geometry",
    "exact.lp",
    "exact.model",
    "exact.deadline exact.files",
    "exact.rational",
    "exact.errors exact.limits",
]
DEPTH = {part: depth for depth, line in enumerate(LAYERS) for part in line.split()}

# Slow to load, or optional. Only these may be imported inside a function.
SLOW = {
    *("cdd", "charset_normalizer", "cloudpickle", "distributed", "highspy", "hypothesis"),
    *(
        "jinja2",
        "matplotlib",
        "mpl_toolkits",
        "numpy",
        "openpyxl",
        "sympy",
        "threadpoolctl",
        "tqdm",
    ),
}

# Whoever needs one of these goes through the module that wraps it.
WRAPPED = {
    "cdd": ["exact.geometry.cddlib"],
    "highspy": ["exact.lp.highs"],
    "subprocess": ["checks.processes"],
    "multiprocessing": [],
    # These find our packages, load only the subcommand that runs, and load the user's function.
    "importlib.import_module": [
        *("checks.cli.launcher", "checks.cli.group", "checks.audit.subjects.interpreter")
    ],
    "os.fork": ["checks.processes"],
}


def within(name, *packages):
    return any(name == package or name.startswith(f"{package}.") for package in packages)


def part_of(module):
    return ".".join(module.split(".")[:2])


class Sources:
    """Parsed modules by name. A package's own file is named `package.__init__` in `texts`."""

    def __init__(self, texts):
        self.trees = {name.removesuffix(".__init__"): ast.parse(t) for name, t in texts.items()}
        self.packages = [name[:-9] for name in texts if name.endswith(".__init__")]

    def imports(self, tree):
        """All that `tree` imports, inside functions and under TYPE_CHECKING too."""
        for node in ast.walk(tree):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, "imports are absolute"
                for alias in node.names:
                    name = f"{node.module}.{alias.name}"
                    is_ours = within(name, "exact", "checks")
                    yield node.module if is_ours and name not in self.trees else name

    def broken_rules(self):
        for module, tree in self.trees.items():
            yield from (f"{module}: {rule}" for rule in self._broken_by(module, tree))
        graph = {module: set(self.imports(tree)) for module, tree in self.trees.items()}
        try:
            graphlib.TopologicalSorter(graph).prepare()
        except graphlib.CycleError as error:
            yield f"a cycle: {' imports '.join(reversed(error.args[1]))}"

    def _broken_by(self, module, tree):
        if part_of(module) not in DEPTH:
            yield "it has no layer"
            return
        for name in self.imports(tree):
            if rule := _forbids(module, name):
                yield f"{name} {rule}"
        attributes = [ast.unparse(n) for n in ast.walk(tree) if isinstance(n, ast.Attribute)]
        for name in (*self.imports(tree), *attributes):
            for wrapped, wrappers in WRAPPED.items():
                if within(name, wrapped) and not within(module, *wrappers):
                    yield f"{wrapped} is wrapped elsewhere"
        for function in ast.walk(tree):
            if isinstance(function, ast.FunctionDef):
                for name in self.imports(function):
                    if not within(name, *SLOW):
                        yield f"{name} is imported inside a function"
        if module in self.packages:
            if not ast.get_docstring(tree):
                yield "the package does not explain itself"
            code = (ast.For, ast.While, ast.comprehension, ast.FunctionDef, ast.ClassDef)
            if any(isinstance(node, code) for node in ast.walk(tree)):
                yield "an __init__.py only explains and exports"


def _forbids(module, imported):
    if within(module, "checks.verifier"):
        allowed = within(imported, "checks.verifier", *sys.stdlib_module_names)
        return None if allowed else "is not in the standard library"
    if within(imported, "benchmarks", "property_tests", "examples"):
        return "is not installed"
    here, there = part_of(module), part_of(imported)
    if there == "checks.reports" and here not in ("checks.cli", there):
        return "is for the command line"
    if there in DEPTH and there != here and DEPTH[there] <= DEPTH[here]:
        return "is not in a lower layer"
    return None


def test_the_packages_keep_the_rules():
    texts = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts): path.read_text(encoding="utf-8")
        for path in (*ROOT.glob("exact/**/*.py"), *ROOT.glob("checks/**/*.py"))
    }
    if broken := sorted(set(Sources(texts).broken_rules())):
        pytest.fail("\n".join(broken), pytrace=False)


@pytest.mark.parametrize(
    ("texts", "rule"),
    [
        ({"exact.model.game": "from exact.solvers import minimax"}, "not in a lower layer"),
        ({"exact.lp.basis": "from exact import Game"}, "not in a lower layer"),
        ({"checks.audit.api": "import checks.certification"}, "not in a lower layer"),
        ({"exact.new": ""}, "no layer"),
        ({"checks.verifier.game": "from exact.rational import to_fmpq"}, "standard library"),
        ({"checks.verifier.game": "import flint"}, "standard library"),
        ({"exact.solvers.vertices": "import cdd"}, "wrapped"),
        ({"checks.audit.api": "from subprocess import run"}, "wrapped"),
        ({"checks.audit.api": "importlib.import_module('checks.cli')"}, "wrapped"),
        ({"checks.audit.api": "import examples.origami"}, "not installed"),
        ({"exact.formats.nfg": "def read():\n import exact.model"}, "inside a function"),
        ({"exact.lp.__init__": "'Programs.'\nfor _ in ():\n pass"}, "only explains"),
        ({"exact.lp.__init__": ""}, "does not explain"),
        (
            {
                "exact.lp.a": "from exact.lp import b",
                "exact.lp.b": "if TYPE_CHECKING:\n from exact.lp.a import A",
            },
            "a cycle",
        ),
    ],
)
def test_each_rule_can_fail(texts, rule):
    (broken,) = set(Sources(texts).broken_rules())
    assert rule in broken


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
