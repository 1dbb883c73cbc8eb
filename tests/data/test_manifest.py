import re

import pytest

from analysis.chapter import chapter_names
from analysis.data.fetch import examine
from analysis.data.manifest import load_manifest

MANIFEST = load_manifest()


@pytest.mark.parametrize("dataset", MANIFEST.values(), ids=MANIFEST)
def test_a_data_set_is_pinned_and_says_how_it_differs(dataset):
    assert all(re.fullmatch("[0-9a-f]{64}", digest) for digest in dataset.checksums().values())
    assert all(len(source.commit) == 40 for source in dataset.sources if source.kind == "git")
    assert set(dataset.chapters) <= set(chapter_names())
    assert all(dataset.differences_for(chapter) for chapter in dataset.chapters)


@pytest.mark.parametrize("dataset", MANIFEST.values(), ids=MANIFEST)
def test_checksums_and_size_are_those_of_the_files(dataset, public_data):
    folder, checksums = public_data(dataset.id), dataset.checksums()
    assert examine(folder, checksums).whole
    assert sum((folder / name).stat().st_size for name in checksums) == dataset.size_bytes
