"""From readings to soil properties. docs/methods.md gives each equation and how well it is known."""
