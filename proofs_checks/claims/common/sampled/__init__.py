"""Sketches made of sampled rows: an audit of the draws, and a verdict on each seed for all x.

docs/internals/sampled-embeddings.md derives the certificates.
"""

RESTS_ON = (
    "`exact.core`, and the audit and the certificates of `claims/common/sampled`;"
    " the rate rests on a sample of seeds"
)
