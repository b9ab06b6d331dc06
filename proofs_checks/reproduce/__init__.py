"""The experiments of `twinbound reproduce`. docs/reproduce.md is their manual."""
