"""Japanese labels, with a font that is made here and with none."""

import warnings

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager
from matplotlib.figure import Figure

from analysis.report import style
from analysis.report.items import images


@pytest.fixture
def installed(monkeypatch):
    """The system's font files, none at first."""
    files, manager = [], font_manager.fontManager
    own = [font for font in manager.ttflist if "mpl-data" in font.fname]
    monkeypatch.setattr(manager, "ttflist", own)
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: files)
    style.japanese_font.cache_clear()
    yield files
    style.japanese_font.cache_clear()


def font_of_triangles(path):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((400, 800))
    pen.lineTo((800, 0))
    pen.closePath()
    glyphs = dict.fromkeys([".notdef", "triangle"], pen.glyph())
    font = FontBuilder(1000)
    font.setupGlyphOrder(list(glyphs))
    font.setupCharacterMap(dict.fromkeys(map(ord, "あア歩行"), "triangle"))
    font.setupGlyf(glyphs)
    font.setupHorizontalMetrics(dict.fromkeys(glyphs, (1000, 0)))
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Triangles", "styleName": "Regular", "psName": "Triangles"})
    font.setupOS2()
    font.setupPost()
    font.save(path)
    return str(path)


def drawn(label, figure=None):
    with style.styled(), warnings.catch_warnings(record=True, action="always") as said:
        figure = figure or style.subplots(height_in=1)[0]
        figure.axes[0].bar(["run", label], [1, 2])
        return images(figure), [str(one.message) for one in said]


def test_a_newly_installed_font_draws_japanese_and_changes_no_other_figure(installed, tmp_path):
    installed.append(font_of_triangles(tmp_path / "triangles.ttf"))
    files, said = drawn("歩行")
    assert said == [] and b"Triangles" in files["svg"]
    with style.styled():
        plain = Figure(figsize=(style.WIDTH_IN, 1), layout="constrained")
        plain.subplots()
    assert drawn("walk") == drawn("walk", plain)


def test_without_a_font_it_says_once_which_to_install(installed):
    assert drawn("walk")[1] == []
    (message,) = drawn("歩行")[1] + drawn("あ")[1]
    assert "fonts-noto-cjk" in message
