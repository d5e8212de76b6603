"""The one table reader, for delimited text, workbooks and layers."""
