"""Running the subject: the solver or learner under audit.

- `solvers`, `learners`: each kind of subject. It is handed a game, and its answer is judged.
- `functions`: a Python subject, seen from outside. It runs in `interpreter`, a process of its own,
  where a learner asks its questions through `remote_oracle`.
- `dependencies`: what a subject has read, which decides whether an audit of it may resume.
"""
