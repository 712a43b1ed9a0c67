"""Speed and memory, beside the peers. Run `python -m benchmarks [topic ...]`.

A topic is a module of this package that defines `main(argv)` and prints Markdown tables.
"""
