"""Certificates of the headline claims: `issuing` writes them, and `verifier` stands alone."""
