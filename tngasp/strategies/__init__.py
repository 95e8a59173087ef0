"""The threats that hold an equilibrium up: found with the oracle, stored as a profile, and verified without it."""
