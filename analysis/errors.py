"""The failures that a user can act on."""


class UserError(Exception):
    """A mistake in the input. The message names the cause and the remedy."""


class DataUnavailable(UserError):
    """A public data set is not on this machine and could not be downloaded."""


class ChecksumMismatch(UserError):
    """A file of a public data set is not the one that the manifest lists."""


class NotComputable(UserError):
    """The data cannot support one table, figure or claim. The rest of the chapter still runs.

    `needs` completes the sentence "It needs ...".
    """

    def __init__(self, needs: str) -> None:
        super().__init__(needs)
        self.needs = needs

    def __str__(self) -> str:
        return f"This needs {self.needs}."


class ChapterFailed(Exception):
    """A notebook or the book's build failed for a reason that is not the user's mistake."""
