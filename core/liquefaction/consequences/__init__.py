"""What liquefaction does to the ground: a module for each consequence."""
