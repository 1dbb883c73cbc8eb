"""GPX and TCX, parsed as a stream. No tree is built."""

from functools import lru_cache
from typing import Any

from defusedxml import DefusedXmlException, ElementTree

from analysis.data.readers.messages import count
from analysis.data.readers.parsing import text
from analysis.data.readers.parsing.formats import refuse_xml
from analysis.data.readers.parsing.source import Source
from analysis.data.readers.sensors.headers import prefixed_kind
from analysis.data.readers.tracks.log import KNOWN, Log
from analysis.errors import UserError

MAX_DEPTH = 32
#: Of one tag, text or comment.
MAX_CHARACTERS = 1 << 22
#: Of the whole file: so many, and so many for each point.
FREE_CHARACTERS, CHARACTERS_PER_POINT = 2 * 10**7, 5000
_PIECE = 1 << 18
_MOST_NAMES = 100
_POINTS = ("trkpt", "trackpoint", "rtept")


def read_xml(source: Source, given_encoding: str | None) -> Log:
    walker = _Walker()
    parser = ElementTree.XMLParser(target=walker)
    # Expat calls the walker itself, in half the time. The handlers that refuse entities stay.
    expat = parser.parser
    expat.StartElementHandler, expat.EndElementHandler = walker.start, walker.end
    expat.ordered_attributes = False
    encoding, _ = text.encoding_of(source.head(text.HEAD_BYTES), given_encoding)
    with text.open_text(source, encoding) as stream:
        try:
            piece = stream.read(_PIECE).lstrip()
            while piece:
                walker.count_characters(len(piece))
                parser.feed(piece)
                piece = stream.read(_PIECE)
            parser.close()
        except DefusedXmlException:
            raise UserError(
                "It defines XML entities, which are not expanded. Export it again without them."
            ) from None
        except ElementTree.ParseError as error:
            raise UserError(
                f"Its XML is damaged or cut short ({error}). Export it again."
            ) from None
    if walker.log.points and walker.route:
        walker.log.notes.append("It also holds a planned route, which was not read.")
    if walker.waypoints:
        walker.log.notes.append(f"Left out {count(walker.waypoints, 'waypoint')}.")
    walker.log.points = walker.log.points or walker.route
    return walker.log


class _Walker:
    """The parser's target. `stretch` changes at a pause, and `part` with each track or route."""

    def __init__(self) -> None:
        self.log = Log()
        self.route: list[dict[str, Any]] = []
        self.path: list[str] = []
        self.point: dict[str, Any] | None = None
        self.words = ""
        self.stretch = self.part = self.characters = self.since_tag = self.waypoints = 0
        self.lap_has_track = False

    def count_characters(self, number: int) -> None:
        points = len(self.log.points) + len(self.route)
        too_many = self.characters > FREE_CHARACTERS + CHARACTERS_PER_POINT * points
        if too_many or self.since_tag > MAX_CHARACTERS:
            raise UserError(
                "It holds more than the limit of text that is not track points. "
                "Export the activity alone."
            )
        self.characters += number
        self.since_tag += number

    def start(self, name: str, attributes: dict[str, str]) -> None:
        tag = _local(name)
        if not self.path:
            refuse_xml(tag)
        self.path.append(tag)
        if len(self.path) > MAX_DEPTH:
            raise UserError(
                f"Its elements are nested past the limit of {MAX_DEPTH} deep. Export it again."
            )
        self.log.count_others(1 + len(attributes))
        self.words, self.since_tag = "", 0
        if self.point is not None:
            return
        if tag in _POINTS:
            self.point = {}
            for key, value in attributes.items():
                self._keep(_local(key), value)
        elif tag in ("trk", "rte", "course", "activity"):
            self.part += 1
            self.stretch += 1
            self.log.sports.add(attributes.get("Sport", ""))
        elif tag in ("trkseg", "track", "lap"):
            # A TCX file starts a track with each lap, and another after each pause.
            self.stretch += tag == "trkseg" or (tag == "track" and self.lap_has_track)
            self.lap_has_track = tag == "track"
        elif tag == "averageheartratebpm":
            self.log.other_heart_rate = True
        elif tag == "wpt":
            self.waypoints += 1

    def data(self, words: str) -> None:
        if len(self.words) < 200:
            self.words = (self.words + words).lstrip()

    def end(self, name: str) -> None:
        tag, words, self.words = self.path.pop(), self.words, ""
        if self.point is None:
            if tag == "type" and self.path[-1:] in (["trk"], ["rte"]):
                self.log.sports.add(words[:100])
        elif tag not in _POINTS:
            if words:
                self._keep(self.path[-1] if tag == "value" else tag, words)
        elif not any(outer in _POINTS for outer in self.path):
            if self.point:
                self.log.count_point()
                points = self.route if tag == "rtept" else self.log.points
                points.append(self.point | {"stretch": self.stretch, "part": self.part})
            self.point = None

    def close(self) -> None:
        """The parser calls it at the end."""

    def _keep(self, name: str, words: str) -> None:
        if self.point is None or name in self.log.unused or not (words := words.strip()[:100]):
            return
        if name == "time":
            self.point[name] = words
        elif name in KNOWN:
            self.point[name] = text.number(words)
        elif (number := text.number(words)) is None or name in ("name", "desc", "cmt"):
            return
        elif prefixed_kind(name) == "heart_rate":
            self.point.setdefault("bpm", number)
        elif len(self.log.unused) < _MOST_NAMES:
            self.log.unused.add(name)


@lru_cache(maxsize=256)
def _local(tag: str) -> str:
    return tag.rpartition("}")[2].lower()
