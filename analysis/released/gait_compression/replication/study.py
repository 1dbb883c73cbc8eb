"""The methods that have left `Study`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd


class Study:
    def steps_with(self: Any, **changes: Any) -> pd.DataFrame:
        """The steps with some parameters changed."""
        return self.sweep([changes])[0]

    def sweep(self: Any, changes: Sequence[Mapping[str, Any]]) -> list[pd.DataFrame]:
        """The steps under each of several sets of changes."""
        return self.scored([replace(self.coding, **change) for change in changes])
