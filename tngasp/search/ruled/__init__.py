"""Searches under a user's rules on the play: first without them, then with them as a test, and then in clingo."""
