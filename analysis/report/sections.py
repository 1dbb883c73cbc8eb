"""The parts of a chapter that describe the run: its data, its parameters and our readings."""

import json
from collections import Counter
from collections.abc import Callable, Sequence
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
FRESH = "It is *fresh*: we added it after the methods were fixed, and tuned nothing on it."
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
    chapter: str,
    paper: Paper,
    recordings: Sequence[Recording],
    datasets: Sequence[Dataset],
    counted: Callable[[Recording], bool] = lambda _: True,
) -> Html:
    """The paper's data, the data of this run, and what reading did to them."""
    parts: list[str] = [markup.block(f"**The paper's data.** {paper.data}")]
    for dataset in datasets:
        words = f"**`{dataset.id}`.** {dataset.contents} {FRESH * dataset.fresh}"
        parts.append(markup.block(words))
    if datasets:
        details = (
            f"**`{one.id}`.** {one.differences_for(chapter)} *Credit:* {markup.plain(one.credit)} "
            f"*Licence:* {one.terms}."
            for one in datasets
        )
        title = "How each differs from the paper's data, and its credit"
        parts.append(markup.folded(title, markup.block("\n\n".join(details))))
    rows = []
    for name in dict.fromkeys(recording.dataset for recording in recordings):
        group = [one for one in recordings if one.dataset == name and counted(one)]
        timed = [recording for recording in group if recording.has("time_s")]
        rates = sorted({float(f"{recording.rate_hz:.4g}") for recording in timed})
        minutes = sum(recording.duration_s for recording in timed) / 60
        people = len({recording.participant for recording in group})
        shown = few([f"{rate:g}" for rate in rates])
        rows.append((name, len(group), people, shown, markup.number(minutes)))
    header = ("Data", "Recordings", "Participants", "Rate (Hz)", "Minutes")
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
    """The open points whose options are all tried, and why the paper allows each."""
    rows = []
    for name, choice in paper.choices.items():
        main, *others = (
            markup.inline(
                f"{words} (`{json.dumps(value)}`){' †' * (words in choice.after_results)}"
            )
            + f"<small>{markup.inline(choice.why.get(words, ''))}</small>"
            for words, value in choice.options.items()
        )
        point = markup.inline(markup.capital(choice.title))
        reach = ", ".join(choice.claims or paper.claims)
        rows.append(
            (
                Html(f"{point}<small><code>{name}</code> reaches {reach}</small>"),
                Html(main),
                Html("".join(others)),
            )
        )
    note = "† Named after results had been seen. Nothing here was pre-registered."
    table = markup.grid(("Choice", "Main option", "Other options"), rows)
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
    table = markup.grid(("Parameter", "Value", "Meaning"), rows)
    return markup.folded("The parameters", table)


def _notes(recordings: Sequence[Recording]) -> list[tuple[str, str]]:
    """Each note once, with its recording or the number of recordings that share it."""
    counts = Counter(note for recording in recordings for note in recording.notes)
    owners = {note: recording.name for recording in recordings for note in recording.notes}
    return [(owners[note] if n == 1 else f"{n} recordings", note) for note, n in counts.items()]
