"""Pictures. Shapes are cut and magnified in rationals; only what is drawn is a float.

Three modules each make a figure, which `canvas.render` turns into a file:

- `regions`: P, the P_t, the R^k and the optimum, for up to three targets.
- `profile`: coverage and the attacker's utility, target by target, for any number of targets.
- `bits`: the bits that vertices use, against those that Lemma 10 allows.

The rest serve `regions`. `scene` chooses what to show, `layers` gives each region its style,
`shapes` turns polytopes into outlines, and `closeup` draws the magnified inset.

matplotlib takes half a second to load, so it is imported only inside the functions that need it.
"""
