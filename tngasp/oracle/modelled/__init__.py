"""The oracles under a user's model. They know the game only through its graph of states, so they rest on no premise.

`lowval` has the hardest threats and `subgames` the credible ones. `prefixes` says which ticks either kind holds up, and
`checks` judges whole plays.
"""
