"""From a game to facts: a `scope` says which plays a search considers, and the others fill a `sheet` in."""
