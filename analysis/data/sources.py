"""Copy a data set's files from one source: a git repository, a zip archive or single files."""

import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
import zipfile
import zlib
from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from functools import partial
from pathlib import Path
from urllib.parse import quote, urlsplit

import pooch
import requests

from analysis.data.manifest import Source
from analysis.progress import reporter, track

ATTEMPTS = 4
FIRST_WAIT_S = 1.0
#: A server that asks for a longer wait than this is given up, and the next source is tried.
LONGEST_WAIT_S = 60.0
CONNECT_TIMEOUT_S = 5
READ_TIMEOUT_S = 30
#: git has no limit of its own on the wait for a connection.
GIT_ANSWER_S = 15
#: A host that did not answer is not asked again for this long.
SILENCE_REMEMBERED_S = 600
PASSING_STATUSES = (408, 429, 500, 502, 503, 504)
GIT_PASSING = re.compile(r"error: (408|429|50[0234])|RPC failed|early EOF|Operation too slow")


class SourceFailed(Exception):
    """This source cannot give the files. Another one may."""


class PassingFailure(SourceFailed):
    """A failure that is worth another attempt, after `wait_s` if the server named a time."""

    def __init__(self, reason: str, wait_s: float | None = None) -> None:
        super().__init__(reason)
        self.wait_s = wait_s


class NoAnswer(SourceFailed):
    """The host neither answered nor refused in time."""


#: When each such host was given up, by `time.monotonic`.
_silent: dict[str, float] = {}


def download(source: Source, names: Sequence[str], folder: Path, description: str) -> None:
    """Put the named files under `folder`. The caller checks their contents."""
    take = {"git": _from_git, "zip": _from_zip, "files": _from_files}[source.kind]
    host = urlsplit(source.url).netloc
    if host in _silent and time.monotonic() - _silent[host] < SILENCE_REMEMBERED_S:
        raise SourceFailed("no answer a moment ago, so it was not asked again")
    with tempfile.TemporaryDirectory(dir=folder.parent, prefix=f"{folder.name}-") as scratch:
        for name in names:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
        try:
            take(source, names, folder, Path(scratch), description)
        except NoAnswer:
            _silent[host] = time.monotonic()
            raise


def _from_files(
    source: Source, names: Sequence[str], folder: Path, scratch: Path, description: str
) -> None:
    for name in track(names, description, len(names)):
        url = f"{source.url.rstrip('/')}/{quote(source.prefix + name)}"
        _retry(partial(_get, url, scratch / "file"))
        (scratch / "file").replace(folder / name)


def _from_zip(
    source: Source, names: Sequence[str], folder: Path, scratch: Path, description: str
) -> None:
    with reporter() as report:
        bar = _ByteBar(partial(report, f"{description}, kB"))
        _retry(partial(_get, source.url, scratch / "archive.zip", bar))
    try:
        with zipfile.ZipFile(scratch / "archive.zip") as archive:
            for name in names:
                with archive.open(source.prefix + name) as member, (folder / name).open("wb") as to:
                    shutil.copyfileobj(member, to)
    except (zipfile.BadZipFile, zlib.error, KeyError) as error:
        raise SourceFailed(f"the archive is not the expected one ({error})") from None


def _from_git(
    source: Source, names: Sequence[str], folder: Path, scratch: Path, description: str
) -> None:
    """One shallow, sparse fetch of the commit: hosts answer many single requests with 429."""
    # The repository must name its objects as the source does, whatever git's default is.
    kind = "sha256" if len(source.commit) == 64 else "sha1"
    _git(scratch, "init", "--template=", GIT_DEFAULT_HASH=kind)
    _git(scratch, "remote", "add", "origin", source.url)
    _git(scratch, "config", "core.sparseCheckout", "true")
    info = scratch / ".git" / "info"
    info.mkdir(exist_ok=True)
    patterns = (re.sub(r"([*?[\\])", r"\\\1", f"/{source.prefix}{name}\n") for name in names)
    (info / "sparse-checkout").write_text("".join(patterns), encoding="utf-8")
    # Overrides the repository's own attributes, so that no line ending is converted.
    (info / "attributes").write_text("* -text -eol -filter -ident -working-tree-encoding\n")
    _await_answer(scratch)
    commands = (
        ("fetch", "--depth=1", "--filter=blob:none", "origin", source.commit),
        ("checkout", "--force", "--detach", source.commit),
    )
    for command in track(commands, description, len(commands)):
        _retry(partial(_git, scratch, *command))
    for name in names:
        if not (file := scratch / (source.prefix + name)).is_file():
            raise SourceFailed(f"the commit has no {source.prefix}{name}")
        file.replace(folder / name)


def _await_answer(repository: Path) -> None:
    """Ask through git, which may have a proxy of its own. Any answer will do, a refusal too."""
    with subprocess.Popen(
        ["git", "ls-remote", "origin", "HEAD"],
        cwd=repository,
        env=_git_environment(repository),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,  # so that its helper, which holds the connection, ends with it
    ) as git:
        try:
            git.wait(GIT_ANSWER_S)
        except subprocess.TimeoutExpired:
            raise NoAnswer(f"no answer in {GIT_ANSWER_S:g} s") from None
        finally:
            if git.poll() is None:
                os.killpg(git.pid, signal.SIGKILL) if os.name == "posix" else git.kill()


def _git_environment(repository: Path) -> dict[str, str]:
    return os.environ | {
        "GIT_DIR": str(repository.absolute() / ".git"),
        "GIT_WORK_TREE": str(repository.absolute()),
        "GIT_TERMINAL_PROMPT": "0",
        "GIT_HTTP_LOW_SPEED_LIMIT": "1",
        "GIT_HTTP_LOW_SPEED_TIME": str(READ_TIMEOUT_S),
        "LC_ALL": "C",
    }


def _git(repository: Path, *arguments: str, **settings: str) -> None:
    environment = _git_environment(repository) | settings
    try:
        done = subprocess.run(
            ["git", *arguments],
            cwd=repository,
            env=environment,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        )
    except FileNotFoundError:
        raise SourceFailed("git is not installed") from None
    if done.returncode:
        reason = next((x for x in done.stderr.splitlines() if x.startswith("fatal")), done.stderr)
        raise (PassingFailure if GIT_PASSING.search(done.stderr) else SourceFailed)(reason.strip())


def _get(url: str, path: Path, bar: "_ByteBar | bool" = False) -> None:
    timeout = (CONNECT_TIMEOUT_S, READ_TIMEOUT_S)
    try:
        pooch.HTTPDownloader(progressbar=bar, chunk_size=1 << 16, timeout=timeout)(url, path, None)
    except requests.HTTPError as error:
        answer = error.response
        assert answer is not None
        reason = f"the server answered {answer.status_code}"
        if answer.status_code in PASSING_STATUSES:
            raise PassingFailure(reason, _seconds(answer.headers.get("Retry-After"))) from None
        raise SourceFailed(reason) from None
    except requests.Timeout:  # before the first byte
        raise NoAnswer("no answer in time") from None
    except requests.exceptions.ChunkedEncodingError:
        raise PassingFailure("the transfer broke off") from None
    except requests.RequestException:
        raise SourceFailed("no connection") from None  # no retry, so that no network fails fast


def _retry(attempt: Callable[[], None]) -> None:
    for number in range(ATTEMPTS):
        try:
            return attempt()
        except PassingFailure as failure:
            wait_s = FIRST_WAIT_S * 2**number if failure.wait_s is None else failure.wait_s
            if wait_s > LONGEST_WAIT_S:
                raise SourceFailed(f"{failure} and asked for a wait of {wait_s:.0f} s") from None
            if number == ATTEMPTS - 1:
                raise SourceFailed(f"{failure}, in {ATTEMPTS} attempts") from None
            time.sleep(wait_s)


def _seconds(retry_after: str | None) -> float | None:
    """A Retry-After header is a number of seconds or a date."""
    if retry_after and retry_after.strip().isdecimal():
        return float(retry_after)
    try:
        return max(
            0, (parsedate_to_datetime(retry_after or "") - datetime.now(UTC)).total_seconds()
        )
    except (TypeError, ValueError):
        return None


class _ByteBar:
    """The part of tqdm's interface that pooch uses."""

    def __init__(self, report: Callable[[int, int], None]) -> None:
        self.report, self.total, self.done = report, 0, 0

    def update(self, count: int) -> None:
        self.done += count
        self.report(self.done // 1000, max(self.total, self.done) // 1000 + 1)

    def reset(self) -> None:
        self.done = 0

    def close(self) -> None:
        self.reset()
