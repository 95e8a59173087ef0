"""The social optimum: seeds and prices first, and then clingo, in rounds or on parts of the plays."""
