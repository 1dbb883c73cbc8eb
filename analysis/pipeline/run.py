"""`compendium run`: one chapter, from its data to a run folder."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import nbformat

from analysis.chapter import get_chapter
from analysis.pipeline import cache, folders
from analysis.pipeline.inputs import AS_REFERENCE, FELL_BACK, find_inputs
from analysis.progress import console
from analysis.report import standalone, verdicts
from analysis.report.paper import load_paper
from analysis.report.record import StoredRun, reference_run
from analysis.report.standing import Judged


def run_chapter(
    name: str,
    out: Path,
    data: str = "auto",
    profile: str = "quick",
    values: Mapping[str, Any] | None = None,
    *,
    force: bool = False,
    as_reference: bool = False,
) -> StoredRun:
    """Run a chapter's notebook into `out`, unless that folder is current already."""
    chapter = get_chapter(name)
    settings = chapter.settings(values, profile)
    inputs = find_inputs(chapter.name, data, settings)
    if inputs.fallback:
        console.print(
            f"{chapter.name}: SIMULATED data, so no verdicts. {inputs.fallback}", style="yellow"
        )
    key = cache.run_key(chapter.name, settings, inputs)
    key += " as the reference" * as_reference
    if folders.is_current(out, key) and not force:
        console.print(f"{chapter.name}: up to date")
        return StoredRun(out)

    from analysis.pipeline.execute import execute  # slow to import

    with folders.replacing(out, key) as folder:
        console.print(f"{chapter.name}: running on {inputs.kind} data, {profile} profile")
        source = str(*inputs.places.values()) if inputs.kind == "own" else inputs.kind
        parameters = {"data": source, "profile": profile, "run_folder": str(folder)}
        parameters |= {given: settings.values()[given] for given in values or {}}
        notebook = execute(
            cache.notebook_path(chapter.name),
            parameters,
            {FELL_BACK: "1" if inputs.fallback else "", AS_REFERENCE: "1" if as_reference else ""},
        )
        _make_portable(notebook, parameters)
        nbformat.write(notebook, folder / "notebook.ipynb")
        report = standalone.render(notebook, load_paper(chapter.name).title)
        (folder / "report.html").write_text(report, encoding="utf-8")
    return StoredRun(out)


def summary(run: StoredRun) -> str:
    """The claims and the items that were not computed, for the terminal."""
    judged = Judged.of(run)
    lines = []
    for key in run.claims["id"]:
        claim = judged.paper.claims[key]
        lines.append(f"{key}  {judged.conclusion(key):<12}  {judged.span(key):>16}  {claim.claim}")
        if beside := verdicts.beside(judged, key):
            lines.append(f"    {beside}")
        elif judged.conclusion(key) == "not testable" and key in run.record["claims_need"]:
            lines.append(f"    A test needs {run.record['claims_need'][key]}.")
    if run.record["data_kind"] == "own" and (book := reference_run(run.record["chapter"])):
        lines.append(verdicts.if_added(Judged.of(book), judged))
    lines += [f"Not computed: {k}. It needs {v}." for k, v in run.record["not_computed"].items()]
    if run.record["data_kind"] == "simulated":
        lines.append("The data are simulated, so there are no verdicts.")
    return "\n".join(lines)


def _make_portable(notebook: nbformat.NotebookNode, parameters: Mapping[str, Any]) -> None:
    """Keep this machine's paths out of the stored notebook, so that it can be mailed and rerun.

    The temporary folder is dropped. Warnings, which name the file that raised them, go to the
    terminal.
    """
    notebook.metadata.pop("papermill", None)
    for cell in notebook.cells:
        for warning in [one for one in cell.get("outputs", []) if one.get("name") == "stderr"]:
            console.print(warning.text.rstrip(), style="yellow")
            cell.outputs.remove(warning)
        if "injected-parameters" in cell.metadata.get("tags", []):
            kept = {name: value for name, value in parameters.items() if name != "run_folder"}
            cell.source = "\n".join(f"{name} = {value!r}" for name, value in kept.items())
