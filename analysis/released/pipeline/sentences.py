"""Version 0.2.0 joined the front page's sentences here. They are now written, in the articles."""

from collections.abc import Sequence

from pydantic import BaseModel

from analysis.pipeline import cite
from analysis.pipeline.overview import Result
from analysis.report import markup
from analysis.report.record import StoredRun

OUTCOMES = {
    "replicated": "**confirm** that",
    "not replicated": "**do not bear out** that",
    "inconclusive": "**leave open** whether",
    "not testable": "**cannot test** whether",
    "preview": "**give no verdict** on whether",
}
ADVICE = "**What should I use?**"
MOST_CHOICES = 2
has_value = cite.has_value


class Words(BaseModel, extra="forbid"):
    claims: dict[str, tuple[str, str]] = {}
    leading: list[str] = []
    advice: dict[str, str] = {}


def words_of(chapter: str) -> Words:
    return Words()


def clause(result: Result) -> str:
    """The claim, to follow "that"."""
    words = result.claim.claim
    return words if words[1:2].isupper() else words[:1].lower() + words[1:]


def measured(result: Result) -> str:
    claim = result.claim
    return f"a value of {markup.quantity(result.row['value'], claim.unit, claim.decimals)}"


def summary(results: Sequence[Result]) -> str:
    """A chapter's first claim as a sentence, and what to use."""
    return " **Advice:** ".join(filter(None, [cite.sentence(results[0]), advice(results[0].run)]))


def advice(run: StoredRun) -> str:
    """The run's answer to "What should I use?"."""
    return run.record.get("finding", "").partition(ADVICE)[2].strip()
