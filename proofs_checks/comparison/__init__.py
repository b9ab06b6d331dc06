"""Where the twins part."""
