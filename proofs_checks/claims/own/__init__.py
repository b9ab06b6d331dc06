"""A researcher's own claims: conjectures, their exact numbers, and the case that they get."""
