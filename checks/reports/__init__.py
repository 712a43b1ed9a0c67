"""Presentation: text, pictures and pages. No mathematics."""
