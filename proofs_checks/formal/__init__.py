"""The Coq proofs, the table that ties them to the claims, and the program that checks them."""
