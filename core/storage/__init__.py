"""How files are replaced, with nothing lost."""
