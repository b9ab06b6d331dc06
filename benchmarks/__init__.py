"""Speed and memory targets. Each module here has a `measure()` that yields its rows."""
