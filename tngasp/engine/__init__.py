"""What the methods have in common.

A `method` works on a `question`. It hands plays to the `gate` and bounds to the `standing`, and it may read and improve
what is in the `store`. It knows no other method.
"""
