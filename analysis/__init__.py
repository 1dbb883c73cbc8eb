"""Five wearable-sensing papers, replicated on public recordings."""

__version__ = "0.1.0"
