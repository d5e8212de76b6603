"""The ground between the soundings, level by level: for sections and for the ground model."""
