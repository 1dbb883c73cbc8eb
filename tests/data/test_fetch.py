"""Downloads, against a server on loopback and a git repository on disk."""

import hashlib
import io
import os
import socket
import stat
import subprocess
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote

import pytest
import yaml

from analysis.data import sources
from analysis.data.fetch import fetch, locate
from analysis.data.manifest import load_manifest
from analysis.errors import ChecksumMismatch, DataUnavailable

FILES = {"a.txt": b"one\r\ntwo\r\n", "sub/b [1].bin": bytes(range(256)) * 400}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(path := unquote(self.path))
        fault = self.server.faults.pop(0) if self.server.faults else None
        body = self.server.files.get(path)
        status, headers = fault if isinstance(fault, tuple) else (200 if body else 404, {})
        self.send_response(status)
        for name, value in {**headers, "Content-Length": len(body or b"")}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write((body or b"")[: 3 if fault == "cut" else None])

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server():
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as zipped:
        for name, content in FILES.items():
            zipped.writestr(f"top/{name}", content)
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files = {f"/files/{name}": content for name, content in FILES.items()}
        server.files["/all.zip"] = archive.getvalue()
        server.asked, server.faults = [], []
        url = f"http://127.0.0.1:{server.server_port}"
        server.sources = {
            "files": {"kind": "files", "url": f"{url}/files"},
            "zip": {"kind": "zip", "url": f"{url}/all.zip", "prefix": "top/"},
        }
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.shutdown()


@pytest.fixture
def closed_port():
    with socket.socket() as bound:  # ours, and never listening
        bound.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{bound.getsockname()[1]}"


@pytest.fixture
def waits(monkeypatch):
    waited = []
    monkeypatch.setattr(sources.time, "sleep", waited.append)
    return waited


@pytest.fixture
def dataset(tmp_path, monkeypatch):
    """Make a manifest whose one data set has these sources, and allow downloads from them."""

    def make(*origins):
        entry = {"title": "Toy", "authors": ["A. B"], "licence": "MIT", "size_bytes": 1}
        entry |= {"chapters": ["gait_compression"], "contents": "", "differences": ""}
        manifest = {"datasets": {"toy": entry | {"sources": list(origins)}}}
        (tmp_path / "manifest.yml").write_text(yaml.safe_dump(manifest))
        sums = (f"{hashlib.sha256(body).hexdigest()}  {name}\n" for name, body in FILES.items())
        (tmp_path / "toy.sha256").write_text("".join(sums))
        monkeypatch.setenv("COMPENDIUM_MANIFEST", str(tmp_path / "manifest.yml"))
        monkeypatch.setenv("COMPENDIUM_CACHE_DIR", str(tmp_path / "cache"))
        monkeypatch.setenv("COMPENDIUM_OFFLINE", "0")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        return load_manifest()["toy"]

    return make


def held(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


@pytest.mark.parametrize("kind", ["files", "zip"])
def test_a_download_arrives_whole_and_is_not_repeated(kind, server, dataset):
    toy = dataset(server.sources[kind])
    assert held(fetch(toy)) == FILES
    server.asked.clear()
    fetch(toy)
    assert server.asked == []


@pytest.mark.parametrize("default_hash", ["sha1", "sha256"])
def test_git_gives_the_pinned_commit_byte_for_byte(tmp_path, dataset, monkeypatch, default_hash):
    def git(*arguments):
        identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
        command = ["git", "-C", tmp_path / "repo", *identity, *arguments]
        return subprocess.run(command, check=True, capture_output=True, text=True).stdout.strip()

    write(tmp_path / "repo" / "data", FILES | {"unwanted.txt": b"x"})
    git("init", "--object-format=sha1")
    monkeypatch.setenv("GIT_DEFAULT_HASH", default_hash)
    git("-c", "core.autocrlf=false", "add", ".")
    git("commit", "-m", "Add data")
    pinned = git("rev-parse", "HEAD")
    write(tmp_path / "repo" / "data", {"a.txt": b"changed"})
    git("commit", "-am", "Change data")
    source = {"kind": "git", "url": (tmp_path / "repo").as_uri(), "prefix": "data/"}
    with pytest.raises(DataUnavailable):
        fetch(dataset(source | {"commit": "0" * 40}))
    assert held(fetch(dataset(source | {"commit": pinned}))) == FILES


def test_sources_are_tried_in_order_and_only_for_what_is_missing(server, dataset, closed_port):
    server.files["/files/sub/b [1].bin"] = b"corrupt"
    toy = dataset({"kind": "zip", "url": closed_port}, *server.sources.values())
    assert held(fetch(toy)) == FILES
    assert server.asked == ["/files/a.txt", "/files/sub/b [1].bin", "/all.zip"]


@pytest.mark.parametrize("kind", ["files", "zip", "git"])
def test_no_connection_fails_without_a_retry(kind, dataset, closed_port, waits):
    with pytest.raises(DataUnavailable, match="COMPENDIUM_DATA_DIR"):
        fetch(dataset({"kind": kind, "url": closed_port, "commit": "0" * 40}))
    assert not any(wait >= 1 for wait in waits)


@pytest.mark.parametrize("kind", ["files", "zip", "git"])
def test_a_host_that_never_answers_is_waited_for_once(kind, dataset, monkeypatch):
    monkeypatch.setattr(sources, "_silent", {})
    monkeypatch.setattr(sources, "GIT_ANSWER_S", 0.5)
    monkeypatch.setattr(sources, "READ_TIMEOUT_S", 60 if kind == "git" else 0.2)
    with socket.create_server(("127.0.0.1", 0)) as silent:  # ours, and it never accepts
        url = f"http://127.0.0.1:{silent.getsockname()[1]}"
        for path, reason in (("one", "no answer in"), ("another", "not asked again")):
            with pytest.raises(DataUnavailable, match=reason):
                fetch(dataset({"kind": kind, "url": f"{url}/{path}", "commit": "0" * 40}))
        monkeypatch.setattr(sources, "SILENCE_REMEMBERED_S", 0)
        with pytest.raises(DataUnavailable, match="no answer in"):
            fetch(dataset({"kind": kind, "url": url, "commit": "0" * 40}))


def test_a_busy_server_gets_the_wait_that_it_asks_for(server, dataset, waits):
    past = "Wed, 21 Oct 2015 07:28:00 GMT"
    server.faults = [(429, {"Retry-After": 7}), (503, {"Retry-After": past}), (500, {})]
    assert held(fetch(dataset(server.sources["zip"]))) == FILES
    assert waits == [7, 0, 4]


@pytest.mark.parametrize(
    ("faults", "requests", "reason"),
    [
        ([(503, {})] * 9, 4, "503, in 4 attempts"),
        ([(429, {"Retry-After": 3600})], 1, "wait of 3600 s"),
        ([(404, {})], 1, "404"),
        (["cut"] * 9, 4, "broke off"),
    ],
)
def test_retries_are_bounded_and_leave_nothing(faults, requests, reason, server, dataset, waits):
    server.faults = list(faults)
    toy = dataset(server.sources["zip"])
    with pytest.raises(DataUnavailable, match=reason):
        fetch(toy)
    assert len(server.asked) == requests
    assert locate(toy).missing == list(FILES)


def test_an_interrupted_download_resumes(server, dataset, waits):
    server.faults = [None, *["cut"] * 4]
    toy = dataset(server.sources["files"])
    with pytest.raises(DataUnavailable):
        fetch(toy)
    assert locate(toy).missing == ["sub/b [1].bin"]
    server.asked.clear()
    assert held(fetch(toy)) == FILES
    assert server.asked == ["/files/sub/b [1].bin"]


def test_gits_read_only_files_are_cleared_after_a_kill(server, dataset, tmp_path, monkeypatch):
    def as_on_windows(path, *, dir_fd=None, unlink=os.unlink):
        if not os.lstat(path, dir_fd=dir_fd).st_mode & stat.S_IWRITE:
            raise PermissionError(13, "Access is denied", path)
        unlink(path, dir_fd=dir_fd)

    left = tmp_path / "cache" / "data" / ".toy.incoming-killed"
    write(left, {".git/objects/pack/one.pack": b"x"})
    (left / ".git/objects/pack/one.pack").chmod(0o444)
    monkeypatch.setattr(os, "unlink", as_on_windows)
    assert held(fetch(dataset(server.sources["zip"]))) == FILES
    assert not left.exists()


def test_a_corrupt_download_is_an_error_under_auto_too(server, dataset, compendium, tmp_path):
    server.files["/files/a.txt"] = b"corrupt"
    toy = dataset(server.sources["files"])
    code, printed = compendium("run", "gait_compression", "--out", tmp_path / "out")
    assert code == 2 and "a.txt has the wrong checksum" in printed
    assert locate(toy).missing == ["a.txt"]


def test_auto_falls_back_where_public_fails(dataset, closed_port):
    from analysis.chapter import get_chapter
    from analysis.pipeline.inputs import find_inputs

    dataset({"kind": "files", "url": closed_port})
    settings = get_chapter("gait_compression").settings()
    inputs = find_inputs("gait_compression", "auto", settings)
    assert inputs.kind == "simulated" and "no connection" in inputs.fallback
    with pytest.raises(DataUnavailable):
        find_inputs("gait_compression", "public", settings)


def test_offline_asks_no_server(server, dataset, monkeypatch):
    toy = dataset(server.sources["zip"])
    monkeypatch.setenv("COMPENDIUM_OFFLINE", "1")
    with pytest.raises(DataUnavailable, match="COMPENDIUM_OFFLINE"):
        fetch(toy)
    assert server.asked == []


def test_the_data_folder_comes_first_and_is_never_changed(server, dataset, tmp_path, monkeypatch):
    toy = dataset(server.sources["zip"])
    write(tmp_path / "mine" / "toy", FILES)
    monkeypatch.setenv("COMPENDIUM_DATA_DIR", str(tmp_path / "mine"))
    assert fetch(toy) == tmp_path / "mine" / "toy"
    write(tmp_path / "mine" / "toy", {"a.txt": b"edited"})
    with pytest.raises(ChecksumMismatch, match=r"a\.txt"):
        fetch(toy)
    assert server.asked == [] and held(tmp_path / "mine" / "toy")["a.txt"] == b"edited"


def test_check_and_fetch_on_the_command_line(server, dataset, compendium):
    toy = dataset(server.sources["zip"])
    assert compendium("data", "check")[0] == 2
    assert compendium("data", "fetch")[0] == 0
    assert compendium("data", "check", "toy")[0] == 0
    write(locate(toy).folder, {"a.txt": b"rotten"})
    code, printed = compendium("data", "check")
    assert code == 2 and "wrong checksum" in printed
    assert compendium("data", "fetch")[0] == 0 and locate(toy).whole
    assert "Did you mean 'toy'" in compendium("data", "fetch", "tyo")[1]
