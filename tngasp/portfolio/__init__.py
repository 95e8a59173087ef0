"""Answering questions: which methods take part, in what turns, and what passes from one question to another.

`table` lists the methods, `relaxations` says which question relaxes which, and `scheduler` gives out the turns.
`portfolio` puts them together, and `helpers` moves some of the work to other cores.
"""
