"""Version 0.1.0 had its front page's table and figure here, and 0.2.0 a verdict's standing."""

import math
from typing import Any

from analysis.released.pipeline.retired import (  # noqa: F401
    HIGHEST,
    LOWEST,
    OUTCOMES,
    claims_figure,
    claims_png,
    markdown_table,
)
from analysis.report.standing import Judged


class Result:
    @property
    def standing(self: Any) -> str:
        return Judged.of(self.run).standing(self.id)

    def scaled(self: Any, column: str = "value") -> float:
        """A value on the scale where the criterion is 0 and the published value is 1."""
        published, (_, bound) = self.claim.paper_value, self.claim.criterion
        if isinstance(published, str) or published == bound:
            return math.nan
        return (self.row[column] - bound) / (published - bound)
