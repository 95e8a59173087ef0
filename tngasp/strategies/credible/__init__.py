"""Subgame perfection by names and dates: credible punishments, subgames with no equilibrium, and certificates."""
