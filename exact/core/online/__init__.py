"""The loops that score rows against the rows before them."""
