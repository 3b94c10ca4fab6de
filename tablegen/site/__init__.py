"""Building tables into a folder: their files, their cards, and the index."""
