"""Running the solver or learner under audit."""
