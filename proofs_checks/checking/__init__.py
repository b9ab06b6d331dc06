"""One check from end to end, here or on a cluster."""
