"""One way, for every chapter, to show a table, draw a figure and judge a claim."""
