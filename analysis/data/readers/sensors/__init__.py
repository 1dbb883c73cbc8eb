"""From a table's columns to channels in the package's units."""
