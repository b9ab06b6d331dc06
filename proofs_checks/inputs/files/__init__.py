"""A file as bytes, as lines of text, or as JSON, whatever its format."""
