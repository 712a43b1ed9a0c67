"""Learning the exact optimum of a matrix game from the follower's answers alone.

This is the problem of Letchford, Conitzer and Munagala ("Learning and approximating the optimal
strategy to commit to", 2009). The leader's mixed strategies form a simplex, and each action of the
follower is best on a polytope in it, its region. They find the regions by sampling, which misses
small ones. Here a bound on the follower's payoffs lets finitely many answers prove every region.

- `regions`: finds the regions, by testing the vertices of polytopes that contain them.
- `bisection`, `lattice`: find the hyperplane between two regions, from one line that crosses it.
- `fitting`: finds payoffs that give every answer. They complete the proof, or show that none exist.
- `learner`, `transcript`: the questions, the result and the file.
- `simulation`: answers from a known game. Only it reads the follower's payoffs.

A point of the simplex is held as whole numbers in proportion to its probabilities, so their sum is
its denominator. The bound says that, after scaling, his payoffs are whole numbers from −A to A. The
difference of two of his columns is then a whole vector with entries of size at most 2A.
"""
