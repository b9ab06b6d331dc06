"""Linear and convex programs: float guesses, proved bounds, and the exact simplex method."""
