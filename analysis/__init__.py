"""Five wearable-sensing papers, replicated on public recordings."""

from analysis import moved

__version__ = "0.1.0"

moved.install()
