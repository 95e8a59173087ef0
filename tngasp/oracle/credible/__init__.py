"""The oracle for subgame perfection: each player's worst credible punishment, by backward induction over all states."""
