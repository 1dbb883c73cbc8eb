"""From files to recordings: the manifest, downloads, the recording type and the readers.

>>> from pathlib import Path
>>> from analysis.data import read_recording
>>> _ = Path("steps.csv").write_text("time_s,front,rear\\n0,0,9\\n0.1,4,5\\n0.2,9,0\\n")
>>> recording = read_recording(Path("steps.csv"))
>>> round(recording.rate_hz), recording.channels
(10, ['front', 'rear'])
"""

from analysis.data.folder import read_recordings, write_recordings
from analysis.data.options import ReadOptions
from analysis.data.read import read_recording
from analysis.data.recording import Recording

__all__ = ["ReadOptions", "Recording", "read_recording", "read_recordings", "write_recordings"]
