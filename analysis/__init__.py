"""Five wearable-sensing papers, replicated on public recordings."""

from analysis.released import moved

__version__ = "0.3.0"

moved.install()
