"""One theorem a file, in a folder for each group. docs/internals/adding-a-claim.md shows how."""
