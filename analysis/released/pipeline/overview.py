"""Version 0.1.0 had its front page's table and figure here."""

from analysis.released.pipeline.retired import *  # noqa: F403
