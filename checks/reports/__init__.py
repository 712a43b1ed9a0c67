"""Turning results into text, pages and pictures. Nothing here decides a verdict.

- `text`: pieces of terminal output that several commands print.
- `certify_text`, `audit` and `learning`: what each of those commands prints.
- `page` and `junit`: the files of --report and --junit. Both are made from the command's --json
  object alone. The page's HTML is in `templates/`, and `markup` makes any text fit for either.
- `pictures`: the drawing of regions and coverages. `illustrations` picks one for each finding.
"""
