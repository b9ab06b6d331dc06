"""Online leverage scores: "Sharper Online Numerical Linear Algebra"."""

SECTION = "Sharper Online Numerical Linear Algebra"
