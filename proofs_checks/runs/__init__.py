"""The algorithms that `twinbound run` offers and the claims judge, each in either twin."""
