"""The address of the project's repository, which `book/_config.yml` holds once it is published."""

import re
from functools import cache

import yaml

from analysis.errors import UserError
from analysis.paths import BOOK

CONFIG = BOOK / "_config.yml"


def repository_url() -> str:
    """The address, or "" if none is set."""
    url = _setting(CONFIG.read_text(encoding="utf-8")).rstrip("/").removesuffix(".git")
    if url and not re.fullmatch(r"https?://[\w.:-]+(/[\w.~-]+){2,}", url):
        raise UserError(
            f"The repository's url in {CONFIG} is '{url}'. "
            "Give it as https://HOST/OWNER/NAME, or leave it empty."
        )
    return url


@cache
def _setting(config: str) -> str:
    return str((yaml.safe_load(config).get("repository") or {}).get("url") or "")
