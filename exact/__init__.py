"""The algorithms of the paper, on integers and rationals."""
