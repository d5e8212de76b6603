"""From values at points to surfaces. Coordinates are in metres on a plane; see docs/mapping.md."""
