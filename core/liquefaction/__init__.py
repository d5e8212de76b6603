"""Triggering and its consequences. docs/methods.md gives each equation and how well it is known."""
