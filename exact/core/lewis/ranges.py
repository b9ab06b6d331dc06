"""The range of p in the ℓp sketches."""

# A weight has about p·log₂(n)/2 bits.
MAX_P = 1000
