"""Reading parameters that can have no effect on a file. None is passed over in silence."""

from dataclasses import asdict

from analysis.data.options import ReadOptions
from analysis.data.readers.devices.device_files import is_device_file
from analysis.data.readers.parsing.source import Source
from analysis.data.readers.parsing.track_files import drops_time, is_fit, is_track
from analysis.errors import UserError

_OF_TRACKS = ("speed_unit", "distance_unit", "elevation_unit", "cadence_unit")
_OF_DEVICES = ("gravity", "keep_filler")


def check_parameters(source: Source, options: ReadOptions, packed: bool, shared: bool) -> list[str]:
    """Refuse the parameters that this file's format ignores.

    `packed` says that it is one of an archive or a folder. Parameters that are `shared` with other
    files may be meant for those, so they only get a note.
    """
    given = [name for name, value in asdict(options).items() if value is not None]
    if is_track(source):
        what = "a FIT file" if is_fit(source) else "a GPX or TCX file"
        taken = [*_OF_TRACKS, *(() if is_fit(source) else ("encoding",))]
        taken += ["columns", "rate_hz"] if drops_time(options) else []
    elif is_device_file(source):
        what, taken = "a device's own file", [*_OF_DEVICES]
    else:
        what = "a workbook" if source.sheet else "a text table" if source.text else "a Parquet file"
        never = {"member", "sheet"} | (set() if source.text else {"encoding"})
        taken = [name for name in given if name not in never]
    taken += ["member"] * (packed or bool(source.sheet)) + ["sheet"] * bool(source.sheet)
    if not (ignored := [f"-p {name}" for name in given if name not in taken]):
        return []
    has, it = ("have", "them") if ignored[1:] else ("has", "it")
    problem = f"{' and '.join(ignored)} {has} no effect on {what}"
    if not shared:
        raise UserError(f"{problem}. Leave {it} out.")
    return [f"{problem}."]
