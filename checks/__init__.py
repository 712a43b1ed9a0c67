"""Everything that judges: the paper's claims, certificates, and other people's solvers.

This file imports nothing, so that `checks.verifier` runs on the standard library alone.
"""
