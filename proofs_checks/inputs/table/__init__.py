"""Tables of typed cells: what a cell means, where the data starts, and which columns hold it."""
