"""The test of the paper: data sets, simulator, study, tables, claims and rivals."""
