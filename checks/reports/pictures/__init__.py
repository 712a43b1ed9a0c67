"""Pictures. Shapes are cut and magnified in rationals; only what is drawn is a float.

regions    P, the P_t, the R^k and the optimum, for up to three targets
closeup    the inset of `regions`, at any magnification
profile    coverage and the attacker's utility, target by target, for any number of targets
bits       Lemma 10's bits used against allowed
"""
