"""Reading and writing games.

Reading, from the bottom up:

- `sources`: bytes from a path or a buffer, and text from bytes. `json_text` parses JSON exactly.
- `json_games`, `csv_games`, `xlsx_games`, `arrays`: one reader for each kind of source. The two
  kinds of table share `headers`, `cells` and `tables`.
- `drafts`: what every reader fills in, and where the checks common to all are made.
- `loading`: picks the reader.

Writing: `documents` (JSON), `csv_games`, `nfg` and `cdd`. `saving` picks the writer.
"""

from exact.formats.arrays import game_from_arrays
from exact.formats.loading import load_defender_side, load_game
from exact.formats.saving import save_game

__all__ = ["game_from_arrays", "load_defender_side", "load_game", "save_game"]
