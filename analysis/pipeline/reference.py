"""`compendium reference`: make the full run on public data the one that the book reports."""

import re
import shutil
from collections.abc import Sequence
from pathlib import Path

from analysis.errors import UserError
from analysis.paths import REFERENCE, ROOT
from analysis.pipeline import overview
from analysis.pipeline.run import run_chapter
from analysis.report.record import StoredRun

README_FINDINGS = re.compile(r"(?<=<!-- findings -->\n).*?(?=<!-- /findings -->)", re.DOTALL)


def refresh(chapters: Sequence[str], out: Path) -> None:
    """Run the chapters into `out`. Then replace their reference, and all that is made from it."""
    readme = ROOT / "README.md"
    if not readme.exists():
        raise UserError("The reference run is part of the source. Refresh it in a checkout.")
    runs = {name: run_chapter(name, out / name, "public", "full") for name in chapters}
    for name, run in runs.items():
        store(run, REFERENCE / name)
    results = overview.reference_results()
    (REFERENCE / "claims.png").write_bytes(overview.claims_png(results))
    text = readme.read_text(encoding="utf-8")
    findings = overview.markdown_table(results)
    readme.write_text(README_FINDINGS.sub(lambda _: findings, text), encoding="utf-8")


def store(run: StoredRun, folder: Path) -> None:
    """Keep a run's tables, claims and record: no recordings, figures or models."""
    new = folder.with_name(f".{folder.name}.new")
    shutil.rmtree(new, ignore_errors=True)
    shutil.copytree(run.folder / "tables", new / "tables")
    for name in ("claims.csv", "run.json"):
        shutil.copy(run.folder / name, new)
    shutil.rmtree(folder, ignore_errors=True)
    new.rename(folder)
