"""The tables that go beside soundings: samples, strata and locations."""
