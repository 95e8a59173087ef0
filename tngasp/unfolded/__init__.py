"""A game unfolded in time, with numbers for names and whole numbers for costs: what the engine computes on."""
