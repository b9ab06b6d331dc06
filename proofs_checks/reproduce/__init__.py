"""The experiments of `twinbound reproduce`. docs/guides/reproduce.md is their manual."""
