"""Certificates of the headline claims: `issue` writes them, and `verifier` stands alone."""
