"""Recordings as another sensor would have given them: with less bandwidth, or at a lower rate."""

from collections.abc import Sequence
from dataclasses import replace

from scipy.signal import butter, sosfilt, sosfilt_zi

from analysis.data.recording import ACC, GYR, Recording
from analysis.errors import NotComputable
from analysis.upsampling.method.holdout import SHORTEST
from analysis.upsampling.method.inputs import thin
from analysis.upsampling.method.parameters import Motion
from analysis.upsampling.replication.datasets import COPY, IMPACTS
from analysis.upsampling.replication.evaluation import Evaluation
from analysis.upsampling.replication.folds import Fold


def as_read(
    recordings: Sequence[Recording], everything: Sequence[Recording], reading: Motion
) -> list[Recording]:
    """The motion recordings under one reading. `everything` may hold faster copies of them."""
    kept = list(recordings)
    if reading.movements == "without_impacts":
        kept = [one for one in recordings if one.meta.get("label") not in IMPACTS]
        if len(kept) in (0, len(recordings)):
            raise NotComputable(f"some movements with, and some without, a label of {IMPACTS}")
    if reading.bandwidth_hz is None:
        return kept
    # A sensor filters before it drops samples.
    faster = {(one.dataset, one.name): one for one in everything if COPY in one.meta}
    return [
        replace(thin(piece, round(piece.rate_hz / one.rate_hz)), meta=one.meta)
        for one in kept
        for piece in low_pass(faster.get((one.dataset, one.name), one), reading.bandwidth_hz)
    ]


def low_pass(recording: Recording, bandwidth_hz: float) -> list[Recording]:
    """Each unbroken stretch after a causal second-order Butterworth filter that starts settled."""
    if bandwidth_hz >= recording.rate_hz / 2:
        raise NotComputable(f"recordings at more than {2 * bandwidth_hz:g} Hz")
    sections = butter(2, bandwidth_hz, fs=recording.rate_hz, output="sos")
    channels = [*ACC, *(GYR if recording.has(*GYR) else ())]
    pieces = []
    for piece in recording.segments(*channels):
        signal = piece.array(*channels)
        settled = sosfilt_zi(sections)[:, :, None] * signal[0]
        smooth = dict(zip(channels, sosfilt(sections, signal, 0, settled)[0].T, strict=True))
        pieces.append(replace(piece, samples=piece.samples.assign(**smooth)))
    return pieces


def slower(data: Evaluation, step: int) -> Evaluation:
    """The same folds from one sample in `step`. As in the paper, every offset is trained on."""

    def thinned(stretches: Sequence[Recording], offsets: int = 1) -> list[Recording]:
        found = [
            thin(replace(one, samples=one.samples[offset:]), step)
            for one in stretches
            for offset in range(offsets)
            if (len(one) - offset) // step >= SHORTEST
        ]
        if not found:
            raise NotComputable(f"at least {step * SHORTEST} samples without a gap in every fold")
        return found

    rate_hz = data.corpus.rate_hz / step
    return replace(
        data,
        corpus=replace(data.corpus, stretches=thinned(data.corpus.stretches), rate_hz=rate_hz),
        folds=[
            Fold(thinned(f.train), thinned(f.validation), thinned(f.test), thinned(f.train, step))
            for f in data.folds
        ],
    )
