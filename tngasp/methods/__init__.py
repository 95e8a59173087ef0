"""The methods, a file or a folder each. `loop` can answer every question, and the others only speed it up."""
