"""`compendium verify`: rerun a chapter, and compare it with the reference run cell by cell."""

import secrets
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from analysis.chapter import get_chapter
from analysis.errors import UserError
from analysis.pipeline.inputs import find_inputs
from analysis.pipeline.run import run_chapter
from analysis.progress import console
from analysis.report.paper import Tolerance, load_paper
from analysis.report.record import StoredRun, required_reference
from analysis.report.standing import Judged, listed


@dataclass(frozen=True)
class Outcome:
    chapter: str
    #: What was compared, and how closely.
    scope: str
    differences: list[str]
    #: Ways in which the two runs were made differently, which may explain the differences.
    circumstances: list[str]

    def __str__(self) -> str:
        if not self.differences:
            return f"{self.chapter}: agrees with the reference run ({self.scope})"
        count = len(self.differences)
        head = f"{self.chapter}: DIFFERS from the reference run in {count} ({self.scope})"
        notes = [f"Note: {one}" for one in self.circumstances]
        return "\n  ".join([head, *self.differences, *notes])


def verify_chapter(name: str, out: Path, values: Mapping[str, Any] | None = None) -> Outcome:
    reference = required_reference(name)
    return compare(reference, run_chapter(name, out, "public", "full", values, force=True))


def spot_check(name: str, draw: int | None = None) -> Outcome:
    """Redo a random sample of a chapter's work. The same `draw` gives the same sample."""
    chapter = get_chapter(name)
    if chapter.spot is None:
        raise UserError(f"{name} has no spot check. Leave out --spot: it takes minutes whole.")
    draw = secrets.randbelow(1_000_000) if draw is None else draw
    console.print(f"{name}: draw {draw}. To repeat it, add --draw {draw}.")
    folders = find_inputs(name, "public", chapter.settings(profile="full")).places
    found = chapter.spot(required_reference(name), folders, draw)
    console.print(*found.checked, f"Not checked: {found.unchecked}", sep="\n")
    return Outcome(name, f"a spot check, draw {draw}", found.differences, [])


def compare(reference: StoredRun, rerun: StoredRun) -> Outcome:
    """Words, verdicts and conclusions must be equal, and numbers within their tolerance."""
    chapter = reference.record["chapter"]
    paper = load_paper(chapter)
    timing = {key for key, item in paper.items.items() if item.timing}
    keys = sorted({*reference.table_names(), *rerun.table_names()} - timing)
    own = paper.own_tolerances
    pairs: dict[str, tuple[pd.DataFrame | None, pd.DataFrame | None]] = {
        "claims": (reference.claims, rerun.claims),
        **{key: (reference.table(key), rerun.table(key)) for key in keys},
    }
    if (reference.folder / "specifications.csv").exists():
        pairs["specifications"] = (reference.specifications, rerun.specifications)
        pairs["ruled_out"] = (reference.ruled_out, rerun.ruled_out)
    borderline = Judged.of(reference).borderline()
    for key in {"claims", "specifications", "ruled_out"} & set(pairs):
        old, new = (_without_verdicts(table, borderline) for table in pairs[key])
        pairs[key] = old, new
    other_intervals = reference.interval_method != rerun.interval_method
    if other_intervals:
        pairs = {key: (_values(old), _values(new)) for key, (old, new) in pairs.items()}
    differences = [
        f"{key}{difference}"
        for key, (old, new) in pairs.items()
        for difference in table_differences(old, new, own.get(key) or paper.tolerance, own)
    ]
    scope = f"{len(reference.claims)} claims, {len(reference.specifications)} specifications and "
    scope += f"{len(keys)} tables, {paper.tolerance}"
    scope += "; not the intervals, whose method differs" * other_intervals
    scope += f"; {len(own)} have a tolerance of their own" * bool(own)
    if borderline:
        scope += f"; of {listed(borderline)} the conclusion, but no verdict that rounding can tip"
    circumstances = [
        f"{name} was {old} in the reference run, and is {new} now."
        for part in ("parameters", "packages", "machine", "input_checksums")
        for name, old in reference.record[part].items()
        if (new := rerun.record[part].get(name)) != old
    ]
    return Outcome(chapter, scope, differences, circumstances)


def table_differences(
    old: pd.DataFrame | None,
    new: pd.DataFrame | None,
    tolerance: Tolerance,
    by_claim: Mapping[str, Tolerance] | None = None,
) -> Iterator[str]:
    if old is None or new is None:
        yield f": missing from the {'reference run' if old is None else 'rerun'}"
    elif list(old.columns) != list(new.columns):
        yield f": the columns were {', '.join(old.columns)}, and are {', '.join(new.columns)}"
    elif len(old) != len(new):
        yield f": had {len(old)} rows, and has {len(new)}"
    else:
        for row in range(len(old)):
            of_row = (by_claim or {}).get(str(old.iat[row, 0]), tolerance)
            for column in old.columns:
                was, now = old[column].iat[row], new[column].iat[row]
                if not _agree(was, now, of_row.of_column(column)):
                    yield f", row {row + 1} ({old.iat[row, 0]}), {column}: was {was}, is {now}"


def _without_verdicts(table: pd.DataFrame | None, claims: list[str]) -> pd.DataFrame | None:
    if table is None:
        return None
    columns = table.columns.intersection(["verdict", "agreement", "depends_on"])
    return table.assign(**{name: table[name].mask(table["id"].isin(claims)) for name in columns})


def _values(table: pd.DataFrame | None) -> pd.DataFrame | None:
    """A table without the ends of its intervals."""
    return None if table is None else table.drop(columns=table.filter(regex="(^|_)(low|high)$"))


def _agree(old: Any, new: Any, tolerance: Tolerance) -> bool:
    if old == new or (pd.isna(old) and pd.isna(new)):
        return True
    try:  # a column that mixes words and numbers is read as text
        return tolerance.allows(float(old), float(new))
    except ValueError:
        return False
