"""Equilibria: clingo proposes plays in the `loop`, a concept checks and cuts, and bounds close in meanwhile."""
