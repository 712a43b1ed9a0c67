"""Gambit's strategic form, the .nfg file: `parsing` reads it and `writing` writes it.

`labels` holds the escapes that both use for names, since Gambit takes only ASCII.
"""
