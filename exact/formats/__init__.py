"""Every reader and writer: games, solutions, certificates and regions.

Reading a game, from the bottom up:

- `sources`: bytes from a path or a buffer, and text from bytes. `json_text` parses JSON exactly.
- `options`: what the caller says. `reading`: one reading's options and notes, and the rules for
  numbers and names. `targets`: the checks that every reader of a security game makes.
- One reader for each kind of source: `json_games`, `nfg`, `tables` (CSV, workbooks and data
  frames), and `arrays` and `matrices` (Python's objects, which `indexes` aligns by their labels).
- `loading` picks the reader.

Writing: `documents` (JSON), `nfg` and `tables` write games, and `saving` picks among them. `cdd`
writes regions, and `solutions` and `commitments` write results with their proofs.
"""

from exact.formats.arrays import game_from_arrays
from exact.formats.loading import load_defender_side, load_game
from exact.formats.matrices import game_from_matrices
from exact.formats.options import ReadingWarning
from exact.formats.saving import save_game

__all__ = [
    "ReadingWarning",
    "game_from_arrays",
    "game_from_matrices",
    "load_defender_side",
    "load_game",
    "save_game",
]
