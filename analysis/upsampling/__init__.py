"""Yoshimura and colleagues: doubling an inertial sensor's rate with a neural network."""
