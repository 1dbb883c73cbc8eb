import re

import pytest

from analysis.chapter import chapter_names, get_chapter
from analysis.data.fetch import examine
from analysis.data.manifest import datasets_of, listed_files, load_manifest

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


@pytest.mark.parametrize("chapter", chapter_names())
def test_a_loader_reads_only_the_files_that_the_manifest_lists(chapter, public_data, tmp_path):
    """Beside each listed file lies an unreadable one, named as its neighbours are."""
    for dataset in datasets_of(chapter):
        for name in dataset.checksums():
            listed = tmp_path / dataset.id / name
            listed.parent.mkdir(parents=True, exist_ok=True)
            listed.symlink_to(public_data(dataset.id) / name)
            stray = listed.with_name(re.sub(r"\d", r"99\g<0>", listed.name, count=1))
            if not stray.exists():
                stray.write_text("not a recording")
    folders = {dataset.id: tmp_path / dataset.id for dataset in datasets_of(chapter)}
    recordings = get_chapter(chapter).load_public(folders)
    assert {recording.dataset for recording in recordings} == set(folders)


def test_a_file_that_is_not_listed_is_not_found(tmp_path):
    listed = next(name for name in MANIFEST["gaitpdb"].checksums() if name.endswith("_01.txt"))
    for name in (listed, "GaCo99_01.txt"):
        (tmp_path / name).touch()
    assert listed_files("gaitpdb", tmp_path, "*_01.txt") == [tmp_path / listed]
