"""LowVal: upper bounds from `planes`, lower bounds from a `chase`, and the value itself by `minimax`."""
