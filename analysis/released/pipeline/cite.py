"""The words with which version 0.2.0 cited a verdict."""

OUTCOMES = {
    "replicated": "was replicated",
    "not replicated": "was not replicated",
    "inconclusive": "remained inconclusive",
    "not testable": "was not testable",
    "preview": "got no verdict",
}
#: The standings that only the book's own legend explains.
STANDINGS = {
    "firm": "no single change of data set or of how the paper is read alters the verdict",
    "firm on one data set": (
        "no single change of how the paper is read alters the verdict, "
        "and no other data set was tried"
    ),
}
