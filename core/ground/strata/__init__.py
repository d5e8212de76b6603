"""The site's own strata: one ordered sequence of units, any of which may be missing at any sounding."""
