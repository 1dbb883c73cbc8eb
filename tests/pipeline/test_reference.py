import json

import nbformat
import pytest

from analysis.errors import UserError
from analysis.pipeline.reference import PAGE, store, stored_notebook
from analysis.pipeline.run import run_chapter
from analysis.report import StoredRun, reference_run


@pytest.mark.slow
def test_a_stored_run_gives_back_its_page_and_holds_each_figure_once(tmp_path):
    rows = "".join(
        f"{n / 10},{max(5 - abs(n % 11 - 5), 0)},{max(4 - n % 11, 0)}\n" for n in range(200)
    )
    (tmp_path / "walk.csv").write_text(f"time_s,front,rear\n{rows}")
    data = str(tmp_path / "walk.csv")
    run = run_chapter("gait_compression", tmp_path / "run", data, as_reference=True)
    store(run, tmp_path / "kept")
    kept = StoredRun(tmp_path / "kept")

    text = (kept.folder / PAGE).read_text()
    assert "data:image/png" not in text and not list(kept.folder.rglob("*.svg"))
    assert reference_run("gait_compression") and "Measured in the book" not in text
    executed, restored = nbformat.read(run.folder / "notebook.ipynb", 4), stored_notebook(kept)
    for part in ("source", "outputs"):
        assert [c.get(part) for c in restored.cells] == [c.get(part) for c in executed.cells]
    assert kept.specifications.equals(run.specifications)

    (kept.folder / PAGE).write_text(json.dumps({"format_version": 2}))
    with pytest.raises(UserError, match="Upgrade"):
        stored_notebook(kept)
