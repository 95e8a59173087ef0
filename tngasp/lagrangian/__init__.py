"""The Lagrangian relaxation of the optimum: the `bound` of any multipliers, and the `master` problem for them."""
