"""A check on many machines, through Dask."""
