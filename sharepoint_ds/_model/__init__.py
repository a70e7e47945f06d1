"""Rows, values, tables and DataSets: plain data, with no XML and no I/O."""
