"""What users keep: baselines, sketches, hashes, exact CSV and the lines that replay a check."""
