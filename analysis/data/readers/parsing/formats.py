"""Formats that can be recognised and are not read, with the way to a file that is."""

import re
from collections.abc import Collection

from analysis.errors import UserError

_AS_CSV = "Export it as CSV from the device's own software."
_UNPACK = "Unpack it, and give the file inside."
_RAW = "Export the raw acceleration, if the device kept it."
#: What a file starts with, what it is then, and the remedy.
_STARTS = (
    (
        rb"SQLite format 3(?s:.*)(?i:epochlength|axis1)",
        "an ActiGraph .agd file of activity counts for each epoch, not acceleration",
        "Give the .gt3x file, or export the raw data from ActiLife.",
    ),
    (rb"SQLite format 3", "an SQLite database", "Export the table of samples as CSV."),
    (rb"MATLAB \d\.\d MAT-file", "a MATLAB file", "Save the samples as CSV, with writetable."),
    (rb"\x89HDF", "an HDF5 file", "Save the samples as CSV or Parquet, or export them so."),
    (
        rb"RIFF(?s:....)WAVE",
        "a WAV file",
        "Give Axivity's .cwa file, or export the samples as CSV.",
    ),
    (
        rb"(0 {7}|\xffBIOSEMI)[ -~]{160}\d\d\.\d\d\.\d{4}\.\d\d\.",
        "an EDF or BDF file",
        "Export the signals as CSV, as EDFbrowser does.",
    ),
    (rb"[\x01-\x08]\x50(?s:.{0,30})\0", "a C3D file", "Export the analog channels as CSV."),
    (rb"XDF:", "an XDF file", "Load it with pyxdf, and save the stream as CSV."),
    (rb"TDSm", "a LabVIEW TDMS file", "Export the channels as CSV."),
    (rb"Obj\x01", "an Avro file", "Convert it to CSV, as the device's maker describes."),
    (rb"#ROSBAG|\x89MCAP", "a ROS bag", "Export the topic as CSV."),
    (rb"GENEA\b(?s:.{0,2000})\0", "a GENEA file", _AS_CSV),
    (rb"\x93NUMPY", "a NumPy file", "Save the array as CSV, with numpy.savetxt."),
    (rb"ARROW1|FEA1", "a Feather file", "Save the table as Parquet or CSV."),
    (rb"\x80[\x02-\x05]", "a Python pickle", "Save the samples as Parquet or CSV."),
    (rb"(RDX\d\n)?X\n\0\0\0", "an R data file", "Save the table as CSV, with write.csv."),
    (rb"\[Params\]\s+Version=", "a Polar .hrm file", "Export the session as TCX."),
    (rb"7z\xbc\xaf", "a 7z archive", _UNPACK),
    (rb"Rar!\x1a", "a RAR archive", _UNPACK),
    (rb"BZh\d1AY", "a bzip2 archive", _UNPACK),
    (rb"\xfd7zXZ", "an xz archive", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "a Zstandard archive", _UNPACK),
    (rb"(?s:.{257})ustar[\0 ]", "a tar archive", _UNPACK),
    (rb"%PDF-", "a PDF document", _AS_CSV),
    (rb"\x89PNG|\xff\xd8\xff", "a picture", _AS_CSV),
)
#: Formats without a mark of their own.
_SUFFIXES = {
    ".awd": ("an Actiwatch file of activity counts for each epoch, not acceleration", _RAW),
    ".datx": ("an activPAL file", "Export the raw acceleration as CSV from its own software."),
}
#: A file that a zip archive of this format holds.
_MEMBERS = {
    "content.xml": ("an OpenDocument file", "Save it as xlsx or CSV."),
    "xl/workbook.bin": ("a binary Excel workbook", "Save it as xlsx or CSV."),
    "word/document.xml": ("a Word document", _AS_CSV),
    "Index/Document.iwa": ("a Numbers or Pages document", "Export it as xlsx or CSV."),
    "doc.kml": ("a KMZ file", "Export the track as GPX."),
    "apple_health_export/export.xml": (
        "an Apple Health export",
        "Export one workout as GPX or FIT.",
    ),
}
_ROOTS = {
    "kml": ("a KML file", "Export the track as GPX."),
    "healthdata": _MEMBERS["apple_health_export/export.xml"],
    "html": ("a web page", "Download the file itself, or export it as CSV."),
    "workbook": ("an Excel 2003 XML workbook", "Save it as xlsx or CSV."),
}


def refuse_foreign(head: bytes, name: str) -> None:
    for start, what, remedy in _STARTS:
        if re.match(start, head):
            raise _refusal(what, remedy)
    for suffix, about in _SUFFIXES.items():
        if name.lower().endswith(suffix):
            raise _refusal(*about)


def refuse_archive(members: Collection[str]) -> None:
    for member, about in _MEMBERS.items():
        if member in members:
            raise _refusal(*about)
    if members and all(member.endswith(".npy") for member in members):
        raise _refusal("a NumPy archive", "Save the array as CSV, with numpy.savetxt.")


def refuse_xml(root: str) -> None:
    if root not in ("gpx", "trainingcenterdatabase"):
        other = ("XML that is neither GPX nor TCX", "Export it as one of those, or as CSV.")
        raise _refusal(*_ROOTS.get(root, other))


def _refusal(what: str, remedy: str) -> UserError:
    return UserError(f"It is {what}, which is not read. {remedy}")
