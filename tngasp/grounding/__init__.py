"""From a game to clingo and back.

A `scope` says which plays a program considers. `players`, `crowds`, `costs` and `excess` fill a `sheet` in, Jinja
renders it as facts, the `solver` grounds the rules on them, and `answers` reads the plays back.
"""
