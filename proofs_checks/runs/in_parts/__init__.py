"""The twins' algorithms as passes over the parts of a matrix, for a run on a cluster.

Each gives what the twin gives in one process, but for the rounding of floats and the last digits
of an enclosure. Like the twins, they only propose: the kernel checks their results on every row.
"""
