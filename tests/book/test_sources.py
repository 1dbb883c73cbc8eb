"""What is stored with the source agrees with itself."""

import ast
import json
import re
import tomllib

import nbformat
import pandas as pd
import pytest
import yaml
from packaging.requirements import Requirement

from analysis import __version__, parameters
from analysis.chapter import Randomness, chapter_names, get_chapter
from analysis.data.manifest import datasets_of
from analysis.paths import REFERENCE, ROOT
from analysis.pipeline import overview
from analysis.pipeline.articles import findings as at_a_glance
from analysis.pipeline.articles.filling import articles
from analysis.pipeline.cache import notebook_path
from analysis.pipeline.reference import README_FINDINGS, findings
from analysis.report import Judged, bibtex
from analysis.report.claims import Estimate, judge
from analysis.report.paper import load_paper
from analysis.report.record import required_reference

each_chapter = pytest.mark.parametrize("chapter", chapter_names())


@each_chapter
def test_a_notebook_has_no_outputs_and_offers_every_parameter(chapter):
    cells = nbformat.read(notebook_path(chapter), as_version=4).cells
    assert not any(cell.get("outputs") for cell in cells)
    (cell,) = (cell for cell in cells if "parameters" in cell.metadata.get("tags", []))
    offered = {line.targets[0].id for line in ast.parse(cell.source).body}
    own = parameters.descriptions([Randomness, *get_chapter(chapter).parameters])
    assert offered == {"data", "profile", "run_folder", *own}


@each_chapter
def test_no_two_parameters_share_a_name(chapter):
    names = [name for one in get_chapter(chapter).settings().sets for name in vars(one)]
    assert len(names) == len(set(names))


@each_chapter
def test_each_choice_is_a_parameter_whose_default_is_its_first_option(chapter):
    paper, settings = load_paper(chapter), get_chapter(chapter).settings(profile="full")
    public = {dataset.id for dataset in datasets_of(chapter)}
    assert all(set(claim.other_data) <= public for claim in paper.claims.values())
    for name, choice in paper.choices.items():
        assert settings.values()[name] == next(iter(choice.options.values()))
        assert set(choice.claims) <= set(paper.claims)
        assert set(choice.after_results) <= set(choice.options) == set(choice.why)
        for option in choice.options.values():  # as `-p` gets it from `changes`
            typed = option if isinstance(option, str) else json.dumps(option)
            assert settings.changed({name: typed}).values()[name] == option


def test_the_reference_is_small():
    assert sum(path.stat().st_size for path in REFERENCE.rglob("*")) < 10e6


@each_chapter
def test_the_reference_is_a_full_public_run_with_default_parameters(chapter):
    run = required_reference(chapter)
    assert (run.record["data_kind"], run.record["profile"]) == ("public", "full")
    assert run.record["changed_parameters"] == {}
    assert re.fullmatch("[0-9a-f]{40}", run.record["commit"])
    assert not re.search(r'"(/|[A-Z]:\\)', (run.folder / "run.json").read_text())
    assert list(run.claims["id"]) == list(load_paper(chapter).claims)


def test_each_reference_verdict_follows_from_its_interval_and_criterion():
    for one in overview.reference_results():
        needs = one.run.record["claims_need"].get(one.id, "")
        estimate = Estimate(one.row["value"], one.row["low"], one.row["high"], needs=needs)
        assert judge(one.claim, estimate, simulated=False) == one.verdict
        assert one.claim.short


@each_chapter
def test_each_stored_conclusion_follows_from_the_specifications(chapter):
    run = required_reference(chapter)
    stored = pd.read_csv(run.folder / "claims.csv")
    assert list(stored["conclusion"]) == [Judged.of(run).conclusion(key) for key in stored["id"]]
    ruled_out = set(run.ruled_out["changes"])
    assert not ruled_out & set(run.specifications["changes"])
    assert bool(ruled_out) == bool(load_paper(chapter).ruled_out)


def test_the_front_figure_has_the_reference_numbers():
    now, stored = at_a_glance.numbers(articles()), pd.read_csv(at_a_glance.NUMBERS)
    pd.testing.assert_frame_equal(now, stored, check_dtype=False)
    assert now.groupby("title")["rival_value"].count().gt(0).sum() == len(chapter_names())


def test_the_released_front_figure_puts_the_criterion_at_0_and_the_paper_at_1():
    paper = load_paper("gait_compression")  # G1: published 26, at most 31
    row = {"id": "G1", "value": 26, "low": 21, "high": 31}
    result = overview.Result("gait_compression", paper, None, row)
    assert [result.scaled(column) for column in ("value", "low", "high")] == [1, 2, 0]
    results = overview.reference_results()
    assert overview.claims_png(results).startswith(b"\x89PNG")
    assert all(f"{one.id} " in overview.markdown_table(results) for one in results)


def test_the_readme_has_the_reference_findings():
    stored = README_FINDINGS.search((ROOT / "README.md").read_text())[0]
    assert stored == findings(), "Run analysis.pipeline.reference.write_findings()."


def test_the_citation_file_and_bibtex_agree():
    cff = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert (cff["title"], cff["version"]) == (bibtex.TITLE, __version__)
    assert cff["authors"] == [{"name": bibtex.AUTHOR}]
    assert cff["date-released"].startswith(str(bibtex.YEAR))


def test_publishing_renders_the_reference_and_so_cannot_fall_back_to_simulation():
    workflow = yaml.safe_load((ROOT / ".github" / "workflows" / "pages.yml").read_text())
    commands = [step["run"] for step in workflow["jobs"]["build"]["steps"] if "run" in step]
    assert [one for one in commands if "make" in one] == ["make pdf"]
    assert workflow["jobs"]["deploy"]["needs"] == "build"


def test_every_dependency_is_locked_and_reading_needs_only_some():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    needed = {one.name: one.specifier for one in map(Requirement, project["dependencies"])}
    locked = re.findall(r"^([\w-]+)==(\S+)", (ROOT / "requirements.lock").read_text(), re.M)
    assert {name for name, version in locked if version in needed.get(name, ())} == set(needed)
    for_reading = re.findall(r"^[\w-]+", (ROOT / "requirements-read.txt").read_text(), re.M)
    assert set(for_reading) <= set(needed) - {"torch", "numba"}
    assert f"pytorch-cpu={dict(locked)['torch']}" in (ROOT / "environment.yml").read_text()
