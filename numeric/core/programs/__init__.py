"""The linear programs behind the true distortion."""
