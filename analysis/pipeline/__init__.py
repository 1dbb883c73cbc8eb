"""Running notebooks, keeping their results, and building the book."""
