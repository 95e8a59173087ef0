"""Answering questions: which methods take part, in what turns, and what passes from one question to another.

`table` lists the methods, `relaxations` says which question relaxes which, and `scheduler` gives out the turns.
`portfolio` puts them together, `reporting` has the rules confirm its plays, and `parallel` brings in more cores.
"""
