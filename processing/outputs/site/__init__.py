"""The folder of a screened site: its files, its project, and how they replace those of an earlier run."""
