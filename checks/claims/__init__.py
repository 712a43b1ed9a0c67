"""The paper's statements, each with its premise, decision and witness."""
