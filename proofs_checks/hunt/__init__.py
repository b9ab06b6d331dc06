"""The search for divergences, tight cases and counterexamples."""
