"""Fill in an article, and find the statements that the stored results no longer bear out."""

import re
import traceback
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import jinja2

from analysis.chapter import chapter_names
from analysis.errors import UserError
from analysis.paths import BOOK
from analysis.pipeline.articles import placeholders
from analysis.pipeline.cache import contents, digest
from analysis.report.record import StoredRun, reference_run

FOLDER = BOOK / "articles"
#: Stands where a condition was false, until the sentence before it has been found.
FALSE = "\N{BALLOT X}"
SENTENCE_END = re.compile(r"(?<!et al\.)(?<=[.?!])(?:\*\*)?\s+(?=\S)|\n\s*\n|<figcaption>")


@dataclass(frozen=True)
class Article:
    name: str
    #: MyST, with the title as its first line.
    text: str
    #: Two sentences for the front page.
    teaser: str
    #: By claim, the sentence to cite. One whose condition is false is left out.
    sentences: dict[str, str]
    #: For the front page's figure: `claim`, `title`, `axis` and `rival`, and by data set the
    #: rival's `values` and plain `names`.
    panel: dict[str, Any]
    #: The sentences whose conditions are false.
    broken: list[str]
    #: What the front page says above its figure.
    lead: str = ""

    @property
    def title(self) -> str:
        return self.text.partition("\n")[0].removeprefix("# ")


def article(name: str) -> Article | None:
    """An article, if it is written and the reference runs that it quotes are there."""
    path, chapters = FOLDER / f"{name}.md", [name] if name in chapter_names() else chapter_names()
    runs = [reference_run(chapter) for chapter in chapters]
    if not path.exists() or not all(runs):
        return None
    stored = tuple(filter(None, runs))
    made_from = digest([contents(run.folder) for run in stored])
    return _article(path, path.read_text(encoding="utf-8"), stored, made_from)


def articles() -> list[Article]:
    """Those of the chapters, then those about them all."""
    names = dict.fromkeys([*chapter_names(), *(path.stem for path in sorted(FOLDER.glob("*.md")))])
    return list(filter(None, map(article, names)))


def complaints(found: list[Article]) -> list[str]:
    """A line for each statement that the stored results do not bear out."""
    return [
        f"book/articles/{one.name}.md no longer holds: “{sentence}”"
        for one in found
        for sentence in one.broken
    ]


@lru_cache(maxsize=16)
def _article(path: Path, source: str, runs: tuple[StoredRun, ...], made_from: str) -> Article:
    """`made_from` is the runs' checksum, so that a changed result is never served from here."""
    name = path.stem
    names: dict[str, Any] = {
        key: placeholders.Finding(run, key) for run in runs for key in run.claims["id"]
    }
    names["claims"] = dict(names)
    stored = placeholders.Items(name)
    names |= {one: getattr(stored, one) for one in ("table", "row", "printed", "see", "figure")}
    names["check"] = lambda condition: "" if condition else FALSE
    module = _filled(path, source, names)
    parts = {
        key: placeholders.one_line(words)
        for key, words in sorted(vars(module).items())
        if key in ("lead", "teaser") or key.startswith("cite_")
    }
    text = re.sub(r"\n{3,}", "\n\n", str(module).strip()) + "\n"
    return Article(
        name,
        text.replace(FALSE, ""),
        parts.get("teaser", "").replace(FALSE, ""),
        {
            key[5:]: words
            for key, words in parts.items()
            if key[:5] == "cite_" and FALSE not in words
        },
        getattr(module, "panel", {}),
        [sentence for words in (text, *parts.values()) for sentence in _broken(words)],
        parts.get("lead", "").replace(FALSE, ""),
    )


def _filled(path: Path, source: str, names: dict[str, Any]) -> Any:
    try:
        template = _template(path, source)
    except jinja2.TemplateSyntaxError as error:
        raise UserError(f"book/articles/{path.name}, line {error.lineno}: {error}") from None
    try:
        return template.make_module(names)
    except Exception as error:  # a placeholder is any expression
        frames = [
            one for one in traceback.extract_tb(error.__traceback__) if one.filename == str(path)
        ]
        line = template.get_corresponding_lineno(frames[-1].lineno or 0)
        cause = f"there is no {error}" if isinstance(error, KeyError) else error
        raise UserError(f"book/articles/{path.name}, line {line}: {cause}.") from None


def _template(path: Path, source: str) -> jinja2.Template:
    loader = jinja2.FunctionLoader(lambda _: (source, str(path), None))
    environment = jinja2.Environment(
        loader=loader, undefined=jinja2.StrictUndefined, finalize=_rounded, trim_blocks=True
    )
    environment.filters |= {"n": placeholders.number, "span": placeholders.span}
    environment.filters |= {"spelled": placeholders.spelled}
    return environment.get_template(path.name)


def _rounded(value: object) -> object:
    if isinstance(value, float) and not isinstance(value, placeholders.Value):
        raise ValueError(f"{value} needs its decimals, as in `| n(1)`")
    return value


def _broken(text: str) -> list[str]:
    """The sentence that each false condition stands in, or directly after."""
    text = re.sub(rf"([.?!](?:\*\*)?)\s*{FALSE}+", rf"{FALSE}\1", text)
    false = (one.replace(FALSE, "") for one in SENTENCE_END.split(text) if FALSE in one)
    return [" ".join(re.sub(r"<[^>]*>|\*\*|^#+", "", one).split()) for one in false]
