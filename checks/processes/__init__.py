"""Running a child process under a time limit."""
