"""What the hot loops are made of. Like them, these modules are typed Python that setup.py compiles where it can."""

SLOW_NOTE = (
    "The hot loops of this installation are interpreted, which is about 50 times slower on a hard game. "
    "Install a C compiler and Python's headers, and then install tngasp again."
)


def compiled() -> bool:
    """Whether the hot loops run as machine code."""
    from tngasp.kernel import cells

    return not cells.__file__.endswith(".py")
