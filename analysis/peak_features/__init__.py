"""Murao and colleagues: recognising activities from the peaks of acceleration."""
