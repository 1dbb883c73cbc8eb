"""`report.html`: an executed notebook as one file, with no script and nothing to load."""

import re
from html import escape
from pathlib import Path

from nbformat import NotebookNode

from analysis.report import markup

STYLESHEET = Path(__file__).with_name("compendium.css")
PAGE = """<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
body {{ font: 1rem/1.55 system-ui, sans-serif; max-width: 54rem; margin: auto; padding: 1rem; }}
pre, .math.block {{ overflow-x: auto; padding: .5em; }}
pre {{ background: #88888822; }}
table {{ border-collapse: collapse; }}
th, td {{ padding: .3em .6em; border-bottom: 1px solid #8884; text-align: left; }}
{style}</style></head>
<body>{body}</body></html>
"""
LINK_INTO_BOOK = re.compile(r"\[([^\]]+)\]\((?!https?:|#)[^)]+\)")


def render(notebook: NotebookNode, title: str) -> str:
    parts: list[str] = []
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            parts.append(markup.block(LINK_INTO_BOOK.sub(r"\1", cell.source)))
        for output in cell.get("outputs", []):
            content = output.get("data", {})
            if "text/html" in content:
                parts.append(content["text/html"])
            elif words := output.get("text") or content.get("text/plain"):
                parts.append(f"<pre>{escape(words)}</pre>")
    style = STYLESHEET.read_text(encoding="utf-8")
    return PAGE.format(title=escape(title), style=style, body="\n".join(parts))
