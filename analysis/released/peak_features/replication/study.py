"""What has left `Study`."""

from typing import Any

import numpy as np

from analysis.peak_features.replication.validation import Validation


class Study:
    def variant(self: Any, key: str, described: np.ndarray, name: str) -> Validation:
        """The blocked folds, for another description of all the person's windows."""
        if key not in self.variants:
            self.variants[key] = self._blocked(described, name)
        return self.variants[key]
