"""What each kind of output is held to. A rule takes the run, the output and the settings."""
