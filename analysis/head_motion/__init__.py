"""Morimoto and colleagues: yaw, pitch and roll of the head from one accelerometer."""
