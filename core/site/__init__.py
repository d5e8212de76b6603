"""What is true of a whole site: the screening, its maps, its section and its findings."""
