"""Parsing users' ASP files safely, and naming their lines in clingo's messages."""

import re
from dataclasses import dataclass, field

from clingo import ast

from tngasp import limits
from tngasp.errors import InputError, LimitError, quoted
from tngasp.files.rules import Text
from tngasp.rules.messages import reworded

STRING = r'"(?:[^"\\\n]|\\["\\n])*+"'
OPERATORS = 1_000  # in one term; clingo walks terms by recursion, and a long chain overflows its stack

_STRING_OR_COMMENT = re.compile(rf"{STRING}|%\*|%[^\n]*+")
_REFUSED = (
    (r"#script", "#script is refused: a rule file cannot run code"),
    (r"#include", "#include is refused. Give each file with a --rules of its own."),
    (r'"', 'this string does not end on its line, or has a backslash before something other than \\, " or n'),
    (r"[^\t\n -~]", "the character {} cannot stand outside a string or a comment. Use plain quotes and signs."),
)


@dataclass
class Sources:
    """Files parsed as if they were one text, so that a line number tells the file."""

    files: list[tuple[int, int, str]] = field(default_factory=list)  # the lines before each, its last line, its name
    lines: int = 0

    def parse(self, file: Text) -> list[ast.AST]:
        """The statements of a file."""
        text, offset = file.text, self.lines
        self.files.append((offset, text.rstrip().count("\n") + 1, file.name))
        self.lines += text.count("\n") + 2
        text, code = self._stripped(text, offset)
        self._screen(code, offset)
        statements: list[ast.AST] = []
        messages: list[str] = []
        try:
            ast.parse_string("\n" * offset + text, statements.append, logger=lambda _, said: messages.append(said))
        except RuntimeError as error:
            raise InputError("\n".join(map(self.plain, messages[:5] or [f"{file.name}: {error}"]))) from None
        return statements

    def _stripped(self, text: str, offset: int) -> tuple[str, str]:
        """The text with its comments blanked, and that again with its strings blanked. Lines and columns stay."""
        kept: list[str] = []
        code: list[str] = []
        position = 0
        while True:
            found = _STRING_OR_COMMENT.search(text, position)
            # Text pasted from a page brings spaces that clingo does not know.
            between = re.sub(r"[^\S\n]|[\u200b\ufeff]", " ", text[position : found.start() if found else None])
            if not found:
                return "".join([*kept, between]), "".join([*code, between])
            position = self._end_of_block(text, found.start(), offset) if found[0] == "%*" else found.end()
            blank = re.sub(r"[^\n]", " ", text[found.start() : position])
            kept += [between, found[0] if found[0][0] == '"' else blank]
            code += [between, blank]

    def _end_of_block(self, text: str, start: int, offset: int) -> int:
        """As in clingo, a % inside hides the rest of its line. If that leaves the block open, a % is only text."""
        for marks in (r"%\*|\*%|%[^\n]*+", r"%\*|\*%"):
            depth = 0
            for mark in re.compile(marks).finditer(text, start):
                depth += (mark[0] == "%*") - (mark[0] == "*%")
                if not depth:
                    return mark.end()
        place = self.place(offset + text.count("\n", 0, start) + 1)
        raise InputError(f"{place}: this comment opens with %* and never closes with *%")

    def _screen(self, code: str, offset: int) -> None:
        """Refuse what must not reach clingo, or what it would misread without a word."""

        def where(position: int) -> str:
            return self.place(offset + code.count("\n", 0, position) + 1)

        for pattern, reason in _REFUSED:
            if found := re.search(pattern, code):
                raise InputError(f"{where(found.start())}: {reason.format(quoted(found[0]))}")
        for found in re.finditer(r"(?<![\w'])(?:0x[0-9A-Fa-f]{8,}|0o[0-7]{11,}|0b[01]{32,}|[1-9][0-9]{9,})", code):
            if len(found[0]) > 40 or int(found[0], 0) > limits.COST:
                raise LimitError(f"{where(found.start())}: {quoted(found[0])} is over the limit of {limits.COST:,}")
        chains = [0]  # for each open bracket, the operators in the term that is being read
        for found in re.finditer(r"\.\.|[-+*/\\^?&~|(),;.]", code):
            if found[0] == "(":
                chains.append(0)
            elif found[0] == ")":
                chains = chains[:-1] or [0]
            else:
                chains[-1] = 0 if found[0] in ",;." else chains[-1] + 1
            if len(chains) > limits.NESTING + 1:
                raise LimitError(f"{where(found.start())}: the nesting is over the limit of {limits.NESTING} levels")
            if sum(chains) > OPERATORS:
                raise LimitError(f"{where(found.start())}: this term is over the limit of {OPERATORS:,} operators")

    def place(self, line: int) -> str:
        """A line of the joint text, as file:line."""
        offset, last, name = max((file for file in self.files if file[0] < line), default=(0, line, "rules"))
        return f"{name}:{min(last, line - offset)}"

    def of(self, statement: ast.AST) -> str:
        """Where a statement starts, as file:line."""
        return self.place(statement.location.begin.line)

    def plain(self, message: str) -> str:
        """One of clingo's messages, in terms of the user's own files and names."""
        return reworded(message, self.place)
