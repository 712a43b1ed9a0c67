"""The `exact-ssg` command: parse the arguments, call one function of the library, present.

`group` holds the command itself, and turns every way of ending into an exit code. Each
subcommand is a module that defines `command`, a `subcommand.Subcommand`. That class checks the
paths before the work (`paths`), and reports afterwards what could not be saved. Options that
several commands share are in `common`, `game_options` and `campaign_options`.
"""

from checks.cli.group import cli, main

__all__ = ["cli", "main"]
