"""The oracles, which say whether a play is an equilibrium's. `checks` has their interface.

They rest on LowVal: what a *deviator* can be made to pay by the *coalition* of all the others, its *members*. `lowval`
gets upper bounds from `linear_bounds`, lower bounds from a punishment `policy`, and the value itself from `minimax`,
which also tries a `safe_route`. `budgets` has the bounds at the start: the most that a player pays in an equilibrium.
"""
