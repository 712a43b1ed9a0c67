"""Games in tables: CSV files, workbooks and data frames.

Each source becomes a list of `Sheet`s, which are grids of cells, so every shape is read from
every source by the same code. From the bottom up:

- `cells`: what one cell may hold. `headings`: the words that head columns, in all spellings.
- `sheets`: a grid with its places for messages, and a table in it under a header.
- `csv_files`, `workbooks`, `frames`: each source as sheets.
- `layouts` finds the table of targets, whatever its shape, and `target_rows` reads it.
- `schedule_columns` finds the schedules, `schedules` reads them, and `resources` reads who runs
  them. `names` splits the cells that hold several names.
- `priors` reads the probabilities of types.
- `blocks` finds rectangles of payoffs, and `matrices` makes them a game in normal form.
- `games` decides what each sheet holds, and is the way in. `writing` is the way out.
"""
