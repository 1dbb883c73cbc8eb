"""BibTeX for the compendium, the papers and the data sets."""

import re
from collections.abc import Mapping, Sequence

from analysis import __version__
from analysis.data.manifest import Dataset
from analysis.report.paper import Citation
from analysis.report.repository import repository_url

# These stand in CITATION.cff too, and a test keeps the two the same.
TITLE = "The Wearable Compendium: five wearable-sensing papers, replicated on public recordings"
AUTHOR = "The Wearable Compendium contributors"
YEAR = 2026
KEY = "wearable_compendium"


def of_compendium(edition: str = f"version {__version__}") -> str:
    fields = {"author": f"{{{AUTHOR}}}", "title": _title(TITLE), "year": YEAR}
    note = edition[0].upper() + edition[1:]
    return _entry("misc", KEY, fields | {"note": note, "url": repository_url()})


def of_paper(chapter: str, citation: Citation) -> str:
    surname = citation.authors[0].split()[-1].lower()
    fields = citation.model_dump(exclude={"authors", "original_title"})
    # BibLaTeX knows `origtitle`, and a style that cannot set Japanese leaves it out.
    fields |= {"title": _title(citation.title), "origtitle": citation.original_title}
    fields["pages"] = citation.pages and re.sub("[-–]+", "--", citation.pages)
    kind = "article" if citation.journal else "misc"
    return _entry(kind, f"{surname}_{chapter}", {"author": _authors(citation.authors)} | fields)


def of_dataset(dataset: Dataset) -> str:
    own = [source.url for source in dataset.sources if not source.mirror]
    fields = {
        "author": _authors(dataset.authors),
        "title": _title(dataset.title),
        "howpublished": dataset.publisher,
        "year": dataset.year,
        "doi": dataset.doi,
        "url": own[0] if own and not dataset.doi else None,
        "note": f"Data set. Licence: {dataset.terms}",
    }
    return _entry("misc", dataset.id.replace("-", "_"), fields)


def _authors(names: Sequence[str]) -> str:
    """A name that does not start with an initial is kept whole, as an organisation's is."""
    parts = (re.fullmatch(r"((?:\S+\. )+)(.+)", name) or name for name in names)
    return " and ".join(
        f"{part[2]}, {part[1].strip()}"
        if isinstance(part, re.Match)
        else (part if part == "others" else f"{{{part}}}")
        for part in parts
    )


def _title(title: str) -> str:
    return f"{{{title}}}"  # the braces keep its capitals


def _entry(kind: str, key: str, fields: Mapping[str, object]) -> str:
    lines = [
        f"  {name} = {{{value if name in ('doi', 'url') else _escaped(value)}}},"
        for name, value in fields.items()
        if value
    ]
    return "\n".join([f"@{kind}{{{key},", *lines, "}"])


def _escaped(value: object) -> str:
    return re.sub(r"([&%#_$])", r"\\\1", str(value))
