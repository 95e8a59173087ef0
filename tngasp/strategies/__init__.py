"""The threats that hold an equilibrium up: found with the lowval, stored as a profile, and verified without it."""
