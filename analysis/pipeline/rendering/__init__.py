"""From finished runs to the book's pages and its PDF. Nothing here computes a result."""
