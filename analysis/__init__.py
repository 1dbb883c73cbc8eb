"""Five wearable-sensing papers, replicated on public recordings."""

from analysis import moved

__version__ = "0.2.0"

moved.install()
