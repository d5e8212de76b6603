"""The readers of boreholes. Each gives a ``RawBorehole``, which ``raw.finish`` checks."""
