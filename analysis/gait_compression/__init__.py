"""Uehara and colleagues' compression of foot pressure, a step at a time."""
