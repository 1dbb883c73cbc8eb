"""A released path of `analysis.pipeline.rendering.api`."""

from analysis.pipeline.rendering.api import *  # noqa: F403
