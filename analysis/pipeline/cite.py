"""`compendium cite`: a result of the reference run, ready for a manuscript."""

import pandas as pd

from analysis.data.manifest import datasets_named
from analysis.errors import UserError
from analysis.parameters import nearest
from analysis.pipeline.overview import Result, reference_results
from analysis.report import bibtex, markup, verdicts
from analysis.report.standing import Judged


def cite_compendium() -> str:
    lines = [
        f"{one.id}  {one.verdict:<14}  {one.claim.claim}{one.standing and f' ({one.standing})'}"
        for one in reference_results()
    ]
    hint = "For one of these as a sentence, run `compendium cite CLAIM`."
    return "\n".join([*lines, "", hint, "", bibtex.of_compendium()])


def cite_claim(key: str) -> str:
    results = {result.id: result for result in reference_results()}
    if key.upper() not in results:
        ids = [one.lower() for one in results]
        guess = f" Did you mean {nearest(key, ids).upper()}?" if ids else ""
        raise UserError(f"There is no claim '{key}'.{guess} `compendium cite` lists them.")
    result = results[key.upper()]
    entries = [
        bibtex.of_compendium(),
        bibtex.of_paper(result.chapter, result.paper.citation),
        *map(bibtex.of_dataset, datasets_named(result.row["data"].split())),
    ]
    page = f"In the book: chapters/{result.chapter}.html#{markup.anchor(result.id)}"
    return "\n\n".join([sentence(result), page, *entries])


def sentence(result: Result) -> str:
    claim, row, record = result.claim, result.row, result.run.record
    data = " and ".join(f"“{one.title}”" for one in datasets_named(row["data"].split()))
    value = markup.quantity(row["value"], claim.unit, claim.decimals)
    found = "no value" if pd.isna(row["value"]) else value
    if ends := verdicts.interval(claim, row):
        found += f" (95% interval {ends}, over {record['intervals_over'][result.id]})"
    needs = record["claims_need"].get(result.id)
    text = (
        f"The Wearable Compendium (version {record['packages']['wearable-compendium']}, claim "
        f"{result.id}) tested the claim of {result.paper.citation.short} “{claim.claim}” on the "
        f"public data {data}, and measured {found} against the published "
        f"{verdicts.published(claim)} and a criterion of {verdicts.criterion(claim)}: "
        f"{Judged.of(result.run).verdict(result.id)}"
        f"{f', since a test needs {needs}' if needs else ''}.\n"
        f"Measure: {claim.measure}.\n"
        f"How the data differ from the paper's: {claim.data_difference}"
    )
    if caution := verdicts.caution(result.run):
        text += f"\nThe run: {caution}"
    return text.replace("\N{NO-BREAK SPACE}", " ")
