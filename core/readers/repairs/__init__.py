"""From a parser's raw columns to a sounding, the same way for every format."""
