"""Results as plain sentences. The words around them are in `book/sentences.yml`."""

import re
from collections.abc import Sequence
from functools import cache

import pandas as pd
import yaml
from pydantic import BaseModel, Field

from analysis.paths import BOOK
from analysis.pipeline.overview import Result
from analysis.report import markup, verdicts
from analysis.report.record import StoredRun
from analysis.report.standing import THE_DATA, Judged, listed

#: What the data do, for a reader who has not met the verdicts' names.
OUTCOMES = {
    "replicated": "**confirm** that",
    "not replicated": "**do not bear out** that",
    "inconclusive": "**leave open** whether",
    "not testable": "**cannot test** whether",
    "preview": "**give no verdict** on whether",
}
ADVICE = "**What should I use?**"
#: If a verdict depends on more choices than this, a summary names none of them.
MOST_CHOICES = 2


class Words(BaseModel, extra="forbid"):
    claims: dict[str, tuple[str, str]] = {}
    leading: list[str] = Field(default=[], max_length=3)
    advice: dict[str, str] = {}


@cache
def words_of(chapter: str) -> Words:
    text = (BOOK / "sentences.yml").read_text(encoding="utf-8")
    return Words.model_validate(yaml.safe_load(text).get(chapter, {}))


def clause(result: Result) -> str:
    """The claim, to follow "that"."""
    own = words_of(result.chapter).claims.get(result.id)
    return own[0] if own else _lower(result.claim.claim)


def measured(result: Result) -> str:
    """The value in a noun phrase: "an error of 7.5 bpm"."""
    _, frame = words_of(result.chapter).claims.get(result.id, ("", "a value of {}"))
    claim = result.claim
    return frame.format(markup.quantity(result.row["value"], claim.unit, claim.decimals))


def has_value(result: Result) -> bool:
    """Whether its value is a measure of the claim, and more than an indication."""
    return pd.notna(result.row["value"]) and result.verdict != "not testable"


def summary(results: Sequence[Result]) -> str:
    """A chapter's claims -> a sentence of Markdown on what holds and when, and what to use."""
    by_id, run = {one.id: one for one in results}, results[0].run
    leading = [by_id[key] for key in words_of(results[0].chapter).leading if key in by_id]
    leading = leading or [results[0]]
    judged = Judged.of(run)
    found = [f"{OUTCOMES[one.verdict]} {_finding(one, judged)}" for one in leading]
    if len({one.verdict for one in leading}) == 1:  # one verb serves for all
        found[1:] = [words.split("** ", 1)[1] for words in found[1:]]
    words = f"Public recordings {listed(found)}{_conditions(leading, judged)}"
    return ". **Advice:** ".join(filter(None, [words, advice(run)])) + "."


def advice(run: StoredRun) -> str:
    """The run's answer to "What should I use?", in a few words."""
    answer = run.record.get("finding", "").partition(ADVICE)[2].strip()
    opening = re.split(r"[:.](?:\s|$)", answer.replace("**", ""))[0]
    opening = _lower(re.sub(r",? \(?`-p [^`]*`\)?", "", opening))
    opening = "use " * opening.startswith(("our ", "a ")) + opening
    known = words_of(run.record["chapter"]).advice
    return next((words for mark, words in known.items() if mark in answer), "{}").format(opening)


def _finding(result: Result, judged: Judged) -> str:
    facts = []
    if has_value(result):
        facts.append(measured(result))
        if not isinstance(result.claim.paper_value, str):
            facts[0] += f", against a published {verdicts.published(result.claim)}"
    if (share := judged.main(result.id)["agreement"]) < 0.5:
        facts.append(f"only {share:.0%} of our analyses agree")
    return f"{clause(result)} ({'; '.join(facts)})" if facts else clause(result)


def _conditions(results: Sequence[Result], judged: Judged) -> str:
    keys = [one.id for one in results]
    moving = [key for key in keys if judged.standing(key).startswith("depends")]
    if all(map(judged.is_firm, keys)):
        several = all(judged.rows(key)["data"].nunique() > 1 for key in keys)
        return f", and no one change of {'data set or of ' * several}reading alters that"
    if not moving:
        return ""
    causes = list(dict.fromkeys(cause for key in moving for cause in judged.causes(key)))
    by_data = [THE_DATA] * (THE_DATA in causes)
    choices = [cause for cause in causes if cause != THE_DATA]
    if len(choices) > MOST_CHOICES or not causes:
        choices = ["how the paper is read"]
    if len(keys) == 1:
        subject = "that depends"
    elif moving == keys:
        subject = "these verdicts depend"
    else:
        which = [("first", "second", "third")[keys.index(key)] for key in moving]
        subject = f"the {listed(which)} depend{'s' * (len(which) == 1)}"
    return f", though {subject} on {listed(choices + by_data)}"


def _lower(words: str) -> str:
    """With a small first letter, unless it starts an abbreviation."""
    return words if words[1:2].isupper() else words[:1].lower() + words[1:]
