"""One theorem a file, in a folder for each group. docs/adding-a-claim.md shows the form."""
