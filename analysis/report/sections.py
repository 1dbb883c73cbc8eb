"""The parts of a chapter that describe the run: its data, its parameters and our readings."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import fields
from typing import Any

from analysis.data.manifest import Dataset
from analysis.data.recording import Recording
from analysis.parameters import descriptions
from analysis.report import markup
from analysis.report.markup import Html
from analysis.report.paper import Paper, Reading

KINDS = {
    "silent": "The paper is silent.",
    "inconsistent": "The paper is inconsistent.",
    "correction": "A correction of our own analysis.",
}
AFTER_RESULTS = "Settled after results had been seen."


def banner(kind: str, sources: str, profile: str, changed: dict[str, Any], fell_back: bool) -> Html:
    """What the numbers on this page are, before the first of them."""
    if kind == "simulated":
        reason = "The public recordings could not be had. " if fell_back else ""
        words = (
            f"**This run uses simulated data.** {reason}Its numbers show that the code runs. "
            "They are no evidence about the paper, and they get no verdicts."
        )
    elif kind == "own":
        words = f"**This run is measured on your own recordings** ({markup.plain(sources)})."
    else:
        words = f"**This run is measured on public recordings** ({sources}), not the paper's own."
    words += f" Profile: `{profile}`."
    if changed:
        values = ", ".join(markup.plain(f"{name} = {value}") for name, value in changed.items())
        words += f" Changed from the defaults: {values}."
    return Html(f'<div class="cmp-banner cmp-{kind}">{markup.block(words)}</div>')


def data_block(
    chapter: str, paper: Paper, recordings: Sequence[Recording], datasets: Sequence[Dataset]
) -> Html:
    """The paper's data, the data of this run, and what reading did to them."""
    parts: list[str] = [markup.block(f"**The paper's data.** {paper.data}")]
    for dataset in datasets:
        parts.append(
            markup.block(
                f"**`{dataset.id}`.** {dataset.contents} *Unlike the paper's data:* "
                f"{dataset.differences_for(chapter)} *Credit:* {markup.plain(dataset.credit)} "
                f"*Licence:* {dataset.terms}."
            )
        )
    rows = []
    for name in dict.fromkeys(recording.dataset for recording in recordings):
        group = [one for one in recordings if one.dataset == name and "second_copy" not in one.meta]
        timed = [recording for recording in group if recording.has("time_s")]
        rates = sorted({float(f"{recording.rate_hz:.4g}") for recording in timed})
        minutes = sum(recording.duration_s for recording in timed) / 60
        people = len({recording.participant for recording in group})
        shown = few([f"{rate:g}" for rate in rates])
        rows.append((name, len(group), people, shown, markup.number(minutes)))
    header = ("Data in this run", "Recordings", "Participants", "Rate (Hz)", "Minutes")
    parts.append(markup.grid(header, rows))
    if notes := _notes(recordings):
        table = markup.grid(("Recording", "What was done in reading it"), notes)
        parts.append(table if len(notes) <= 12 else markup.folded("What reading did", table))
    return Html("".join(parts))


def few(numbers: Sequence[str]) -> str:
    """Numbers in rising order, or their range if they are many."""
    return ", ".join(numbers) if len(numbers) <= 4 else f"{numbers[0]} to {numbers[-1]}"


def readings_block(readings: Sequence[Reading]) -> Html:
    rows = [
        (
            Html(f"{markup.inline(one.point)}<small>{KINDS[one.kind]}</small>"),
            Html(
                markup.inline(one.reading) + one.after_results * f"<small>{AFTER_RESULTS}</small>"
            ),
        )
        for one in readings
    ]
    return markup.grid(("Point", "Our reading"), rows)


def choices_block(paper: Paper) -> Html:
    """The open points whose options are all tried."""
    rows = []
    for name, choice in paper.choices.items():
        main, *others = (
            f"{words} (`{json.dumps(value)}`){' †' * (words in choice.after_results)}"
            for words, value in choice.options.items()
        )
        point = markup.inline(choice.title[0].upper() + choice.title[1:])
        rows.append(
            (
                Html(f"{point}<small><code>{name}</code></small>"),
                markup.inline(main),
                markup.inline("; ".join(others)),
                ", ".join(choice.claims or paper.claims),
            )
        )
    note = "† Named after results had been seen. Nothing here was pre-registered."
    table = markup.grid(("Choice", "Main option", "Other options", "Reaches"), rows)
    return Html(f'{table}<p class="cmp-source">{note}</p>' if rows else "")


def parameters_block(sets: Sequence[Any]) -> Html:
    meanings = descriptions(type(one) for one in sets)
    rows = [
        (
            Html(f"<code>{field.name}</code>"),
            "not set" if getattr(one, field.name) is None else getattr(one, field.name),
            meanings[field.name],
        )
        for one in sets
        for field in fields(one)
    ]
    table = markup.grid(("Parameter", "In this run", "Meaning"), rows)
    return markup.folded("The parameters of this run", table)


def _notes(recordings: Sequence[Recording]) -> list[tuple[str, str]]:
    """Each note once, with its recording or the number of recordings that share it."""
    counts = Counter(note for recording in recordings for note in recording.notes)
    owners = {note: recording.name for recording in recordings for note in recording.notes}
    return [(owners[note] if n == 1 else f"{n} recordings", note) for note, n in counts.items()]
