"""From the bytes of a user's file to a recording. `analysis.data.read` is the way in."""
