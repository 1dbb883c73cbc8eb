"""Research accelerometers' own files. Of a header, only the rate and the calibration are read."""
