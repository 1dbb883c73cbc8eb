"""Sumida, Mizumoto and Yasumoto: heart rate during walking, estimated from a phone's sensors."""
