"""Where the project's own files are, in a checkout and in an installed wheel."""

import os
from pathlib import Path

PACKAGE = Path(__file__).parent
ROOT = PACKAGE / "_bundled" if (PACKAGE / "_bundled").is_dir() else PACKAGE.parent
BOOK = ROOT / "book"
REFERENCE = BOOK / "reference"


def cache_folder() -> Path:
    """The user's cache: downloaded data sets and finished training folds."""
    if chosen := os.environ.get("COMPENDIUM_CACHE_DIR"):
        return Path(chosen).expanduser().absolute()
    import pooch  # slow to import, and most commands never get here

    return Path(pooch.os_cache("wearable-compendium"))
