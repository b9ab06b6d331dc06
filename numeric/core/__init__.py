"""The float twin's linear algebra. Internal: its names may change between releases."""
