"""The articles of `book/articles/`: written prose, whose numbers come from the stored results."""
