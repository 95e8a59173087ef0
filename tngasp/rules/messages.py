"""clingo's messages, in the user's terms. clingo quotes a rule as we rewrote it, which its author would not know."""

import re
from collections.abc import Callable

from tngasp.errors import printable

PREFIX = "user_"  # of every predicate in a user's file, as clingo gets it
MODEL_PREFIX = "model_"  # and of every one in a model

_REWORDED = (
    (r"^.*: error: unsafe variables in:\n.*\n", ""),
    (
        r"note: '([A-Z_'][\w']*)' is unsafe$",
        r"error: the variable \1 is unsafe: nothing gives it a value. Put it in a positive atom of the body.",
    ),
    (r"(a positive atom of the body\.)(?:\n[^\n]*: note: '#[^\n]*)+", r"\1"),  # variables of clingo's own
    (r"note: '#.*' is unsafe$", "error: this term is unsafe: nothing gives its variables a value"),
    (r"error: syntax error, unexpected EOF.*", "error: syntax error: the last rule does not end. Add a full stop."),
    (r"info: operation undefined:\n *(.*)", r"warning: \1 is undefined for some values, and the rule skips those."),
    (r"info: interval undefined:\n *(.*)", r"warning: the ends of \1 are not numbers, so the rule skips it."),
    (r"info: atom does not occur in any rule head:\n *(.*)", r"warning: nothing defines \1, so it never holds."),
    (r"info: tuple ignored:\n.*", "warning: a weight or a priority here is not a number, so it is ignored."),
    (rf'("(?:[^"\\\n]|\\.)*")|(?<![\w\'])(?:{PREFIX}|{MODEL_PREFIX})|\[#inc_base\];?', r"\1"),
    (r"^<(\w+=.*)>:1:[-\d]+:", r"--const \1:"),
    (r"^<block>:(\d+)[-:\d]*:", r"line \1 of the facts from the template:"),
)


def reworded(message: str, place: Callable[[int], str]) -> str:
    """A message with the user's own files and names. `place` turns a line of the parsed text into file:line."""
    message = re.sub(r"<string>:(\d+)(:\d+)?[-:\d]*:", lambda m: f"{place(int(m[1]))}{m[2] or ''}:", message.strip())
    for pattern, replacement in _REWORDED:
        message = re.sub(pattern, replacement, message, flags=re.MULTILINE)
    return "\n".join(map(printable, dict.fromkeys(message.split("\n"))))
