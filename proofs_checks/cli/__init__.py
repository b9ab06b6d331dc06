"""The `twinbound` command."""
