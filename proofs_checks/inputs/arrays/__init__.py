"""Numbers that their source has already typed or placed: arrays, frames and sparse entries."""
