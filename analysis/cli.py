"""The `compendium` command. Each command imports what it needs, so that `--help` is quick."""

import errno
import signal
import sys
from pathlib import Path
from typing import Annotated

import typer

from analysis import __version__
from analysis.errors import ChapterFailed, UserError

app = typer.Typer(
    help="Replicate five wearable-sensing papers, on public recordings or on your own.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
data_app = typer.Typer(help="Get, check or imitate data.", no_args_is_help=True)
app.add_typer(data_app, name="data")

ChapterName = Annotated[str, typer.Argument(metavar="CHAPTER", help="Such as gait_compression")]
ChapterNames = Annotated[
    list[str] | None, typer.Argument(metavar="[CHAPTER]...", help="All by default")
]
FullRuns = Annotated[Path, typer.Option(help="Gets a run folder for each chapter")]
File = Annotated[Path, typer.Argument(metavar="FILE", help="A recording")]
DatasetIds = Annotated[list[str] | None, typer.Argument(help="Data sets; all by default")]
Profile = Annotated[str, typer.Option(metavar="quick|full", help="Training budget and repeats")]
Parameters = Annotated[
    list[str] | None,
    typer.Option("-p", "--parameter", metavar="NAME VALUE", help="Set a parameter; repeatable"),
]
Jobs = Annotated[int | None, typer.Option(min=1, help="Worker processes; one a core by default")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Send the work to this dask scheduler")
]


def _show_version(wanted: bool) -> None:
    if wanted:
        print(__version__)
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


@app.command()
def read(
    pdf: Annotated[bool, typer.Option("--pdf", help="Also print it, with Chromium")] = False,
    out: Annotated[Path, typer.Option(help="Gets html/")] = Path("build"),
) -> None:
    """Render the book from the stored reference run, without data or computing."""
    from analysis.pipeline.book import PDF, read_book

    read_book(out, pdf=pdf)
    print(f"The book is at {out / 'html' / 'index.html'}")
    if pdf:
        print(f"The PDF is at {out / 'html' / PDF}")


@app.command()
def book(
    data: Annotated[str, typer.Option(metavar="auto|public|simulated")] = "auto",
    profile: Profile = "quick",
    out: Annotated[Path, typer.Option(help="Gets html/ and runs/")] = Path("build"),
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    show: Annotated[
        str, typer.Option(metavar="reference|run", help="Whose results the chapters' pages show")
    ] = "reference",
) -> None:
    """Run every chapter that is out of date, and render the book."""
    from analysis.pipeline.book import build_book
    from analysis.workers import configure

    configure(jobs, scheduler)
    runs = build_book(out, data, profile, show)
    if simulated := [name for name, run in runs.items() if run.record["data_kind"] == "simulated"]:
        print(f"Simulated, so without verdicts: {', '.join(simulated)}")
    print(f"The book is at {out / 'html' / 'index.html'}")


@app.command()
def run(
    chapter: ChapterName,
    data: Annotated[str, typer.Option(metavar="auto|public|simulated|PATH")] = "auto",
    profile: Profile = "quick",
    parameters: Parameters = None,
    out: Annotated[Path | None, typer.Option(help="Default: results/CHAPTER")] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Run one chapter, and write its report, tables and figures."""
    from analysis.pipeline.run import run_chapter, summary
    from analysis.workers import configure

    configure(jobs, scheduler)
    out = out or Path("results", chapter.replace("-", "_"))
    print(summary(run_chapter(chapter, out, data, profile, _values(parameters))))
    print(f"The report is at {out / 'report.html'}")


@app.command()
def apply(
    chapter: ChapterName,
    file: File,
    model: Annotated[
        Path | None,
        typer.Option(metavar="RUN_DIR", help="A run with a model; some chapters have a default"),
    ] = None,
    parameters: Parameters = None,
    out: Annotated[Path | None, typer.Option(help="Default: results/CHAPTER-FILE")] = None,
) -> None:
    """Run a chapter's method on one recording."""
    from analysis.pipeline.apply import apply_chapter

    out = out or Path("results", f"{chapter.replace('-', '_')}-{file.stem}")
    print(*apply_chapter(chapter, file, out, model, _values(parameters)), sep="\n")
    print(f"The results are in {out}")


@app.command()
def inspect(
    file: File,
    json: Annotated[bool, typer.Option("--json", help="Print JSON")] = False,
    parameters: Parameters = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="PNG", help="Draw each channel as it was read")
    ] = None,
) -> None:
    """Show how a file is read, and which chapters can use it."""
    from analysis.pipeline import inspect

    facts = inspect.inspect_file(file, _values(parameters), plot)
    print(inspect.as_json(facts) if json else inspect.as_text(facts))


@app.command()
def verify(
    chapters: ChapterNames = None,
    parameters: Parameters = None,
    out: FullRuns = Path("build/full"),
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    spot: Annotated[
        bool, typer.Option("--spot", help="Redo only a random sample of upsampling's training")
    ] = False,
    draw: Annotated[int | None, typer.Option(min=0, help="Repeat this draw of --spot")] = None,
) -> None:
    """Rerun chapters in full, and compare every table and claim with the reference run."""
    from analysis.chapter import chapters_named, get_chapter
    from analysis.pipeline.verify import spot_check, verify_chapter
    from analysis.workers import configure

    if draw is not None and not spot:
        raise UserError("--draw repeats a spot check. Add --spot.")
    if spot and parameters:
        raise UserError("A spot check uses the reference run's parameters. Leave out -p.")
    configure(jobs, scheduler)
    agree = True
    for name in chapters_named(chapters):
        if spot and (chapters or get_chapter(name).spot):
            outcome = spot_check(name, draw)
        else:
            outcome = verify_chapter(name, out / name, _values(parameters))
        print(outcome, flush=True)
        agree &= not outcome.differences
    if not agree:
        raise typer.Exit(1)


@app.command()
def reference(
    chapters: ChapterNames = None,
    out: FullRuns = Path("build/full"),
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Rerun chapters in full, and make the results the reference run."""
    from analysis.chapter import chapters_named
    from analysis.pipeline.articles.filling import articles, complaints
    from analysis.pipeline.reference import refresh
    from analysis.workers import configure

    configure(jobs, scheduler)
    refresh(chapters_named(chapters), out)
    print("Refreshed book/reference and the README's findings. Review and commit them.")
    if outdated := complaints(articles()):
        print(*outdated, "Rewrite these sentences, or the tests will fail.", sep="\n")
        raise typer.Exit(1)


@app.command()
def cite(
    claim: Annotated[
        str | None,
        typer.Argument(metavar="[WHAT]", help="Such as G1, heart_rate/table_5 or heart_rate"),
    ] = None,
    run: Annotated[
        Path | None, typer.Option(metavar="RUN_DIR", help="Cite this run, not the reference")
    ] = None,
) -> None:
    """Print a claim, table or figure as a sentence, with BibTeX. Alone, list the claims."""
    from analysis.pipeline.cite import citation

    print(citation(claim or "", run))


@data_app.command()
def fetch(ids: DatasetIds = None) -> None:
    """Download the public data sets that are not here yet."""
    from analysis.data import fetch, manifest

    problems = []
    for dataset in manifest.datasets_named(ids):
        try:
            print(f"{dataset.id}: {fetch.fetch(dataset)}")
        except UserError as error:
            problems.append(str(error))
    if problems:
        raise UserError("\n".join(problems))


@data_app.command()
def check(ids: DatasetIds = None) -> None:
    """Compare the files on this machine with their checksums."""
    from analysis.data import fetch, manifest

    copies = {dataset.id: fetch.locate(dataset) for dataset in manifest.datasets_named(ids)}
    for name, copy in copies.items():
        print(f"{name}: {copy}")
    if lacking := [name for name, copy in copies.items() if not copy.whole]:
        raise UserError(
            f"Not every file is here and intact. Run `compendium data fetch {' '.join(lacking)}`."
        )


@data_app.command()
def example(chapter: ChapterName, folder: Annotated[Path, typer.Argument(metavar="DIR")]) -> None:
    """Write simulated recordings in the layout that `run --data DIR` reads."""
    from analysis.chapter import get_chapter
    from analysis.data.folder import write_recordings
    from analysis.pipeline.folders import replacing

    simulate = get_chapter(chapter).simulate
    if folder.exists() and (folder.is_file() or any(folder.iterdir())):  # it may have been edited
        raise UserError(f"{folder} exists and is not empty. Name a new folder.")
    recordings = simulate(0)
    with replacing(folder, marked=False) as new:
        write_recordings(recordings, new)
    print(f"Wrote {len(recordings)} simulated recordings and recordings.csv to {folder}")


def _values(parameters: list[str] | None) -> dict[str, str]:
    return dict(pair.split("=", 1) for pair in parameters or [])


def _pair_up(arguments: list[str]) -> list[str]:
    """`-p NAME VALUE` -> `-p NAME=VALUE`, since typer cannot repeat an option with two values."""
    paired, rest = [], iter(arguments)
    for argument in rest:
        if argument in ("-p", "--parameter"):
            name, value = next(rest, ""), next(rest, "--")
            if value.startswith("--") or value == "-p" or "=" in name:
                raise UserError(f"-p takes a name and a value, as in `-p seed 1`; got '{name}'.")
            argument = f"--parameter={name}={value}"
        paired.append(argument)
    return paired


def main(arguments: list[str] | None = None) -> None:
    """Run a command. A user's mistake exits with 2, and any other failure with 1."""
    from analysis.progress import print_any_text

    print_any_text()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # clean up as after Ctrl-C
    try:
        app(_pair_up(sys.argv[1:] if arguments is None else arguments), prog_name="compendium")
    except UserError as error:
        _fail(str(error), 2)
    except ChapterFailed as error:
        _fail(str(error), 1)
    except ModuleNotFoundError as error:
        if (error.name or "").startswith("analysis"):
            raise
        _fail(
            f"This command needs {error.name}, which is not installed. `make read` installs only "
            "what renders the book: run `make install`, or `pip install .`, for the rest.",
            2,
        )
    except OSError as error:
        remedy = "Free some space" if error.errno == errno.ENOSPC else "Check the path"
        _fail(f"{error}. {remedy}; earlier results are as they were.", 2)


def _fail(message: str, code: int) -> None:
    print(f"Error: {message}", file=sys.stderr)
    sys.exit(code)
