"""The claims of stored runs, one by one, for the pages and for citations."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from analysis.chapter import chapter_names
from analysis.released import retired
from analysis.report.paper import Claim, Paper, load_paper
from analysis.report.record import StoredRun, reference_run
from analysis.report.standing import Judged


@dataclass(frozen=True)
class Result:
    """One claim in a run."""

    chapter: str
    paper: Paper
    run: StoredRun
    #: Its row of `claims.csv`.
    row: dict[Any, Any]

    @property
    def id(self) -> str:
        return self.row["id"]

    @property
    def verdict(self) -> str:
        return self.row["verdict"]

    @property
    def claim(self) -> Claim:
        return self.paper.claims[self.id]

    @property
    def conclusion(self) -> str:
        return Judged.of(self.run).conclusion(self.id)

    scaled = retired()
    standing = retired()


def results_of(run: StoredRun) -> list[Result]:
    chapter = run.record["chapter"]
    return [Result(chapter, load_paper(chapter), run, row) for row in run.claims.to_dict("records")]


def reference_results() -> list[Result]:
    runs = filter(None, map(reference_run, chapter_names()))
    return [result for run in runs for result in results_of(run)]


def by_chapter(results: Sequence[Result]) -> list[list[Result]]:
    return [list(group) for _, group in groupby(results, lambda result: result.chapter)]
