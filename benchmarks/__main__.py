"""`python -m benchmarks [topic ...] [options]`: every topic by default. Options go to each."""

import ast
import os
import platform
import subprocess
import sys
from itertools import takewhile
from pathlib import Path

_RUN_TOPIC = "import sys; from benchmarks.{} import main; main(sys.argv[1:])"


def topics() -> dict[str, str]:
    """Each topic's summary. Modules are read and not imported, so listing them is instant."""
    found = {}
    for path in sorted(Path(__file__).parent.glob("[!_]*.py")):
        module = ast.parse(path.read_text(encoding="utf-8"))
        if any(isinstance(node, ast.FunctionDef) and node.name == "main" for node in module.body):
            found[path.stem] = (ast.get_docstring(module) or "").partition("\n")[0]
    return found


def main(argv: list[str]) -> int:
    known = topics()
    chosen = list(takewhile(lambda word: not word.startswith("-"), argv))
    options = argv[len(chosen) :]
    unknown = [topic for topic in chosen if topic not in known]
    if unknown or (not chosen and {"-h", "--help"} & set(options)):
        stream = sys.stderr if unknown else sys.stdout
        print(f"unknown topic {unknown[0]!r}" if unknown else __doc__, file=stream)
        for topic, summary in known.items():
            print(f"  {topic:<12} {summary}", file=stream)
        return 2 if unknown else 0
    print(f"Python {platform.python_version()} on {platform.platform()}, {os.cpu_count()} cores")
    failed = []
    for topic in chosen or known:
        print(f"\n## {topic}\n", flush=True)
        # A process each, so that no topic inherits another's imports or memory.
        command = [sys.executable, "-c", _RUN_TOPIC.format(topic), *options]
        if subprocess.run(command, cwd=Path(__file__).parents[1], check=False).returncode:
            failed.append(topic)
    if failed:
        print(f"failed: {', '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
