"""Which code stands behind a chapter's numbers, so that a page can say when it has changed."""

import ast
import hashlib
from pathlib import Path

from analysis.paths import PACKAGE
from analysis.report.paper import load_paper

#: The shared code that a run on public data computes with. The readers of users' files are not.
SHARED = ("data/public.py", "data/recording.py", "report/claims.py", "report/specifications.py")


def fingerprints(chapter: str) -> dict[str, str]:
    """A short checksum of each such file, without its comments, and of the claims' criteria."""
    own = PACKAGE / chapter
    paths = [own / "chapter.py", *own.glob("method/*.py"), *own.glob("replication/*.py")]
    paths += [PACKAGE / name for name in SHARED]
    texts = {path.relative_to(PACKAGE).as_posix(): _statements(path) for path in sorted(paths)}
    paper = load_paper(chapter)
    criteria = [(key, one.criterion, one.other_data) for key, one in paper.claims.items()]
    options = [(key, list(one.options.values())) for key, one in paper.choices.items()]
    texts[f"{chapter}/paper.yml"] = repr((criteria, options))
    return {name: hashlib.sha256(text.encode()).hexdigest()[:12] for name, text in texts.items()}


def changed_since(chapter: str, recorded: dict[str, str]) -> list[str]:
    """The files that have changed, come or gone since `fingerprints` gave `recorded`."""
    now = fingerprints(chapter)
    return sorted(name for name in {*now, *recorded} if now.get(name) != recorded.get(name))


def _statements(path: Path) -> str:
    """A file's lines, less those that hold only a comment or a docstring.

    They are taken from the text, because Python's versions print a syntax tree differently.
    """
    source = path.read_text(encoding="utf-8")
    prose = {
        number
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        for number in range(node.lineno, (node.end_lineno or node.lineno) + 1)
    }
    lines = (line for number, line in enumerate(source.splitlines(), 1) if number not in prose)
    return "\n".join(line for line in lines if line.strip()[:1] not in ("", "#"))
