"""GPX, TCX and FIT files to their points."""
