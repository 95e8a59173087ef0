"""A game unfolded in time, with numbers for names and whole numbers for costs: what the engine computes on.

stage    from one date at which something can move to the next. Nobody moves inside it, so its other dates can go
place    a vertex, a point inside an edge, or the wait before a start
step     one stage's way from a place to the next. It uses one *resource*: a vertex or a weighted edge
node     a place at a stage. A *slot* is a resource at a stage
walk     a player's steps, one for each stage. It is a route in the engine's numbers
kind     the players who are alike in every way
errand   what a paying player's steps and costs depend on, and *mover* what matters of one who only adds load
code     one number for a mover in a place. A `Crowd` counts players by their codes
budget   the most that a player may still pay, in an equilibrium or in a question about LowVal
solo     the cheapest way to a target with nobody in the way, and *crowded* with everybody on every resource
"""
