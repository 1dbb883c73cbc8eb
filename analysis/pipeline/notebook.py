"""What a chapter's notebook calls: `run = start(chapter, globals())`, then the run's methods."""

import math
import os
import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import pandas as pd
from IPython.display import display
from matplotlib.figure import Figure

from analysis.chapter import Chapter, Settings, get_chapter
from analysis.data.manifest import datasets_of
from analysis.errors import NotComputable, UserError
from analysis.pipeline.inputs import AS_REFERENCE, FELL_BACK, Inputs, find_inputs, load
from analysis.report import claims_figure, items, markup, sections, specifications, verdicts
from analysis.report.claims import INTERVAL_METHOD, Estimate
from analysis.report.code import fingerprints
from analysis.report.conclusions import with_conclusion
from analysis.report.paper import load_paper
from analysis.report.record import reference_run, write_record
from analysis.report.spreadsheet import csv_bytes
from analysis.report.standalone import STYLESHEET
from analysis.report.standing import Judged
from analysis.report.style import styled
from analysis.report.tables import Panel

Found = dict[str, dict[specifications.Analysis, Estimate]]
QUESTIONS = ("Does it hold?", "When?", "What should I use?")
SIMULATED = "Simulated in this run"
CANNOT_SAY = "These data cannot say."
NEWER_NOTEBOOK = "the notebook of this release, which has a cell for it"
# PyTorch imports tqdm, which misses a notebook widget that nothing here uses.
warnings.filterwarnings("ignore", message="IProgress not found")


def start(chapter_name: str, variables: Mapping[str, Any]) -> "Run":
    """Check the notebook's parameters, then load its data.

    Every plain value among the notebook's `variables` counts as a parameter, so that a misspelt
    one is refused under plain papermill too.
    """
    values = {
        name: value
        for name, value in variables.items()
        if not name.startswith("_") and isinstance(value, str | int | float | Path)
    }
    data, profile = str(values.pop("data", "auto")), str(values.pop("profile", "quick"))
    folder = Path(str(values.pop("run_folder"))) if "run_folder" in values else None
    chapter = get_chapter(chapter_name)
    settings = chapter.settings(values, profile)
    if folder and folder.exists() and (folder.is_file() or any(folder.iterdir())):
        raise UserError(f"The run_folder {folder} is not empty. Name a new or empty folder.")
    return Run(chapter, settings, find_inputs(chapter.name, data, settings), folder)


class Run:
    """Shows each result on the page, and writes it to the run folder if there is one.

    The methods take a function and its arguments, not a result. So the page can name the function,
    and can say what an item needs where the data cannot support it.
    """

    def __init__(
        self, chapter: Chapter, settings: Settings, inputs: Inputs, folder: Path | None
    ) -> None:
        self._started = time.monotonic()
        self.chapter, self.settings, self.inputs, self.folder = chapter, settings, inputs, folder
        self.paper = load_paper(chapter.name)
        self.reference = None if os.environ.get(AS_REFERENCE) else reference_run(chapter.name)
        self._items = items.items_of(self.paper)
        self._held: list[str] | None = None
        self.recordings = load(chapter, inputs, settings)
        simulated = any(recording.dataset == "simulated" for recording in self.recordings)
        self.kind = "simulated" if simulated else inputs.kind
        self.origin = SIMULATED if simulated else "Measured"
        self.estimates: dict[str, Estimate] = {}
        self.claims = pd.DataFrame()
        self.judged = Judged(self.paper, self.claims, pd.DataFrame(), settings.profile)
        self._ruled_out = pd.DataFrame(columns=specifications.COLUMNS)
        self._finding = ""
        self._made_by: dict[str, str] = {}
        self._missing: dict[str, str] = {}

        defaults = chapter.settings(profile=settings.profile).values()
        self._changed = {k: v for k, v in settings.values().items() if v != defaults[k]}
        self._fell_back = bool(inputs.fallback or os.environ.get(FELL_BACK))
        banner = sections.banner(
            self.kind, ", ".join(inputs.places), settings.profile, self._changed, self._fell_back
        )
        citation = markup.block(f"*The paper:* {markup.plain(self.paper.citation)}")
        self._show(f"<style>{STYLESHEET.read_text(encoding='utf-8')}</style>{citation}{banner}")

    def judge(self, functions: Mapping[str, Callable[..., Estimate]], *arguments: Any) -> None:
        """Estimate every claim from the study, and again under the other choices and data."""
        for key in self.paper.claims:
            if key not in functions:
                self.estimates[key] = Estimate(math.nan, needs=NEWER_NOTEBOOK)
                continue
            try:
                self.estimates[key] = functions[key](*arguments)
            except NotComputable as error:
                self.estimates[key] = Estimate(math.nan, needs=error.needs)
            self._made_by[key] = items.qualified_name(functions[key])
        main = verdicts.claims_table(
            self.paper, self.estimates, self.kind, list(self.inputs.places)
        )
        counted, ruled_out = self._vary(functions, arguments)
        rows = specifications.table(self.paper, main, counted)
        self.claims = with_conclusion(specifications.with_agreement(main, rows), rows)
        self.judged = Judged(self.paper, self.claims, rows, self.settings.profile)
        self._write("claims.csv", csv_bytes(self.claims))
        self._write("specifications.csv", csv_bytes(rows))
        if any(ruled_out.values()):
            gave = specifications.table(self.paper, main, ruled_out)
            self._ruled_out = gave[gave["changes"] != "{}"]
            self._write("ruled_out.csv", csv_bytes(self._ruled_out))

    def answer(self, functions: Sequence[Callable[..., str]], *arguments: Any) -> None:
        """After `judge`, lead with answers to `QUESTIONS`, from `f(*arguments, self.judged)`."""
        answers = (_words(f, (*arguments, self.judged)) or CANNOT_SAY for f in functions)
        self._lead(f"**{one}** {words}" for one, words in zip(QUESTIONS, answers, strict=True))

    def lead(self, functions: Sequence[Callable[..., str]], *arguments: Any) -> None:
        """Show the chapter's finding. Unless the run is a user's own, the reference's leads."""
        self._lead(_words(function, arguments) for function in functions)

    @contextmanager
    def folded(self, title: str) -> Iterator[None]:
        """Put all that the block shows under one heading that the reader can open."""
        held = self._held = []
        try:
            yield
        finally:
            self._held = None
        summary = f"<summary>{markup.inline(title)}</summary>"
        self._show(f'<details class="cmp-section">{summary}{"".join(held)}</details>')

    def note(self, markdown: str) -> None:
        """Show prose that holds no result, where a Markdown cell cannot stand: in a fold."""
        self._show(markup.block(markdown))

    def say(self, function: Callable[..., str], *arguments: Any) -> None:
        """Show Markdown that is made from results. Without the data for it, show nothing."""
        self._show(self._labelled(_words(function, arguments)))

    def table(self, key: str, function: Callable[..., pd.DataFrame], *arguments: Any) -> None:
        """Compute a table, and show it beside the published one."""
        table = self._compute(key, function, arguments)
        if table is not None:
            self._write(f"tables/{key}.csv", csv_bytes(table))
            item = self._items[key]
            panel = Panel(SIMULATED if item.simulated else self.origin, table, item.decimals)
            self._show(items.table_block(key, item, panel, self._earlier(key), self._made_by[key]))

    def figure(self, key: str, function: Callable[..., Figure], *arguments: Any) -> None:
        """Draw a figure in the book's style."""
        with styled():
            figure = self._compute(key, function, arguments)
            if figure is None:
                return
            images = items.images(figure)
        for extension, content in images.items():
            self._write(f"figures/{key}.{extension}", content)
        item = self._items[key]
        origin = SIMULATED * (item.simulated or self.kind == "simulated")
        self._show(items.figure_block(key, item, images["png"], origin, self._made_by[key]))

    def restate(self, key: str) -> None:
        """Show a table of the paper that holds no result to replicate."""
        item = self._items[key]
        assert item.published is not None
        self._made_by[key] = f"analysis/{self.chapter.name}/paper.yml"
        self._write(f"tables/{key}.csv", csv_bytes(item.published.frame()))
        self._show(items.restated_block(key, item))

    def save_model(self, function: Callable[..., object], *arguments: Any) -> None:
        """Call `function(*arguments, folder)` to fill the run's `model/`, for `apply --model`."""
        if self.folder is None:
            return
        (self.folder / "model").mkdir(parents=True, exist_ok=True)
        try:
            function(*arguments, self.folder / "model")
        except NotComputable as error:
            self._missing["model"] = error.needs
            self._show(markup.block(f"No model was saved. It needs {markup.plain(error.needs)}."))

    def show_claims(self) -> None:
        """The claims as a table and a figure. Unless the data are public, it has the book's too."""
        book = Judged.of(self.reference) if self.reference else None
        columns = (
            {"This run": self.judged, "The book": book} if book else {"Conclusion": self.judged}
        )
        table = verdicts.conclusions_block(
            columns, {key: self._notes(key) for key in self.estimates}
        )
        link = markup.download("CSV", "claims.csv", csv_bytes(self.claims), "text/csv")
        module = self._made_by[next(iter(self.paper.claims))].rpartition(".")[0]
        if book and self.kind == "own":
            changed = " That takes your changed parameters as the main analysis." * bool(
                self._changed
            )
            self._show(markup.block(verdicts.if_added(book, self.judged) + changed))
        self._show(
            f'{table}<p class="cmp-source">{verdicts.legend(self.reference)} '
            f"{self.origin} by <code>{module}</code>. Download as {link}.</p>"
        )
        beside = None if self.kind == "public" else book
        self.figure(items.CLAIMS_KEY, claims_figure.claims_figure, self.judged, beside)

    def show_specifications(self) -> None:
        """The claims on each data set, and with each choice changed alone."""
        rows = self.judged.specifications
        link = markup.download("CSV", "specifications.csv", csv_bytes(rows), "text/csv")
        self._show(
            f'{verdicts.specifications_block(self.judged)}<p class="cmp-source">{self.origin}. A '
            "cell is empty where the analysis cannot reach the claim. Download all "
            f"{len(rows)} rows, with any that change several choices at once, as {link}.</p>"
        )

    def show_data(self) -> None:
        datasets = datasets_of(self.chapter.name) if self.kind == "public" else []
        name, counted = self.chapter.name, self.chapter.counted
        self._show(sections.data_block(name, self.paper, self.recordings, datasets, counted))

    def show_readings(self) -> None:
        self._show(
            sections.readings_block(self.paper.readings)
            + sections.choices_block(self.paper)
            + verdicts.ruled_out_block(self.paper, self._ruled_out)
        )

    def show_parameters(self) -> None:
        self._show(sections.parameters_block(self.settings.sets))

    def show_items(self) -> None:
        self._show(items.account(self.paper, self._missing))

    def finish(self) -> None:
        """Name what the notebook has left out, as an earlier release's does. Write `run.json`."""
        due = [key for key, item in self.paper.items.items() if items.is_due(item)]
        if left_out := [key for key in due if key not in self._made_by]:
            self._missing |= dict.fromkeys(left_out, NEWER_NOTEBOOK)
            self._show(markup.block(f"No cell of this notebook shows `{'`, `'.join(left_out)}`."))
        if self.folder is None:
            return
        (self.folder / "model").mkdir(exist_ok=True)
        write_record(
            self.folder,
            {
                "chapter": self.chapter.name,
                "finished": datetime.now(UTC).isoformat(timespec="seconds"),
                "run_time_s": round(time.monotonic() - self._started, 1),
                "profile": self.settings.profile,
                "seed": self.settings.seed,
                "parameters": self.settings.values(),
                "changed_parameters": self._changed,
                "data_kind": self.kind,
                "fell_back": self._fell_back,
                "input_checksums": self.inputs.checksums,
                "finding": self._finding,
                "made_by": self._made_by,
                "code": fingerprints(self.chapter.name),
                "not_computed": self._missing,
                "interval_method": INTERVAL_METHOD,
                "intervals_over": {key: one.over for key, one in self.estimates.items()},
                "claims_need": {k: one.needs for k, one in self.estimates.items() if one.needs},
            },
        )

    def _vary(
        self, functions: Mapping[str, Callable[..., Estimate]], arguments: tuple[Any, ...]
    ) -> tuple[Found, Found]:
        """The claims under the analyses that count, and under those that are ruled out."""
        if self.chapter.vary is None or not arguments:
            return {}, {}
        values, full = self.settings.values(), self.settings.profile == "full"
        public, keys = self.kind == "public", [one for one in self.paper.claims if one in functions]
        plans = {
            k: specifications.plan(self.paper, k, values, full=full, public=public) for k in keys
        }
        aside = {k: specifications.plan_ruled_out(self.paper, k, values) * full for k in keys}
        both = {key: plans[key] + aside[key] for key in keys}
        found = specifications.evaluate(both, functions, arguments[0], self.chapter.vary)
        counted, ruled_out = (
            {key: {one: found[key][one] for one in planned[key]} for key in keys}
            for planned in (plans, aside)
        )
        return counted, ruled_out

    def _notes(self, key: str) -> list[str]:
        """What to say under a claim, as Markdown."""
        estimate = self.estimates[key]
        notes = verdicts.remarks(estimate.over if pd.notna(estimate.low) else "", estimate.needs)
        if estimate.preview and not estimate.needs:
            notes.append(markup.plain(f"No verdict here: {estimate.preview}."))
        return notes + [self.paper.claims[key].data_difference] * (self.kind == "public")

    def _lead(self, paragraphs: Iterable[str]) -> None:
        self._finding = "\n\n".join(filter(None, paragraphs))
        own = self._labelled(self._finding)
        earlier = self.reference.record["finding"] if self.reference else self._finding
        if self.kind == "own" or self._changed or earlier == self._finding:
            self._show(own)
        else:
            label = "*The book (full profile, public recordings) found:*\n\n"
            self._show(markup.block(label + earlier) + markup.folded("What this run found", own))

    def _show(self, html: str) -> None:
        if not html.strip():
            return
        if self._held is None:
            display({"text/html": f'<div class="cmp">{html}</div>'}, raw=True)
        else:
            self._held.append(html)

    def _compute(self, key: str, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        item = self._items[key]
        self._made_by[key] = items.qualified_name(function)
        try:
            return function(*arguments)
        except NotComputable as error:
            self._missing[key] = error.needs
            self._show(items.missing_block(key, item, error.needs, self._earlier(key)))
            return None

    def _labelled(self, words: str) -> str:
        mark = "*Simulated:* " if self.kind == "simulated" and words else ""
        separator = "\n\n" if words.startswith(("- ", "|", "#")) else ""
        return markup.block(mark + separator + words)

    def _earlier(self, key: str) -> pd.DataFrame | None:
        return self.reference.table(key) if self.reference else None

    def _write(self, name: str, content: bytes) -> None:
        if self.folder is not None:
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).write_bytes(content)


def _words(function: Callable[..., str], arguments: tuple[Any, ...]) -> str:
    try:
        return function(*arguments)
    except NotComputable:
        return ""
