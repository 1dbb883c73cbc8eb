import re

import pandas as pd
import pytest

from analysis.report import markup, tables
from analysis.report.paper import Published
from analysis.report.spreadsheet import csv_bytes, to_csv


def rows(html):
    found = (re.findall(r"<td[^>]*>(.*?)</td>", row) for row in html.split("<tr"))
    return [cells for cells in found if cells]


def test_published_values_stand_in_the_row_of_their_key():
    ours = pd.DataFrame({"rate_hz": [20, 10], "error": [0.24, 0.16]})
    theirs = Published(columns=["rate_hz", "error"], key=["rate_hz"], rows=[[10, 0.5], [150, 0.7]])
    html = tables.beside(tables.Panel("Measured", ours, 1), theirs)
    assert rows(html) == [["20", "–", "0.2"], ["10", "0.5", "0.2"], ["150", "0.7", "–"]]
    assert html.index("Published") < html.index("Measured")


@pytest.mark.parametrize(
    ("value", "decimals", "shown"),
    [
        (0.012345, None, "0.0123"),
        (1234.56, None, "1,235"),
        (-0.01, 1, "0.0"),
        (-2.5, 1, "−2.5"),
        (7, 2, "7"),
        (float("nan"), 1, "–"),
    ],
)
def test_numbers(value, decimals, shown):
    assert markup.number(value, decimals) == shown


def test_a_heading_takes_its_unit_from_the_name():
    assert tables.heading("mae_bpm") == "MAE (bpm)"
    assert tables.heading("peaks_per_s") == "Peaks per s"


def test_labels_stay_text_in_html_and_markdown():
    label = "<b>x</b> *y* [z](u) $w$"
    table = tables.render([tables.Panel("", pd.DataFrame({label: [label]}))])
    assert "<b>" not in table and table.count("&lt;b&gt;") == 2
    assert markup.inline(markup.plain(label)) == "&lt;b&gt;x&lt;/b&gt; *y* [z](u) $w$"


def test_labels_stay_text_in_a_spreadsheet():
    table = pd.DataFrame({"=name": ["=1+1", "@a", "-walk", "-3"], "value": [-1.5, 1, 2, 3]})
    assert to_csv(table) == "'=name,value\n'=1+1,-1.5\n'@a,1\n'-walk,2\n-3,3\n"
    assert csv_bytes(pd.DataFrame({"label": ["歩行"]})).startswith(b"\xef\xbb\xbf")


def test_latex_is_escaped_and_rounded_as_the_page():
    latex = tables.to_latex(pd.DataFrame({"who": ["a_b & c"], "size_percent": [-26.54]}), 1)
    assert r"Who & Size (\%) \\" in latex and r"a\_b \& c & $-$26.5 \\" in latex


def test_a_value_and_its_interval_share_a_cell():
    table = pd.DataFrame(
        {"mae_bpm": [7.04, 8.0], "low": [6.0, None], "high": [8.06, None], "lowest": [1, 2]}
    )
    html = tables.render([tables.Panel("Measured", table, {"mae_bpm": 1})])
    assert ">7.0<small>6.0 to 8.1</small></td>" in html and ">8.0</td>" in html
    assert html.count('scope="col"') == 2 and 'colspan="2"' in html
    assert r"7.0 [6.0 to 8.1] & 1 \\" in tables.to_latex(table, 1)
