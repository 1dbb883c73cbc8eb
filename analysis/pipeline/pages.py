"""A released path of `analysis.pipeline.rendering.pages`."""

from analysis.pipeline.rendering.pages import *  # noqa: F403
