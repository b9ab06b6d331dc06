"""A check's results, and the forms in which they are shown."""
