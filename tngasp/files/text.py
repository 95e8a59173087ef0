"""The one place where users' files are decoded, and the one where files are written."""

import codecs
import errno
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from tngasp import limits
from tngasp.errors import InputError, LimitError, located, printable, quoted

PathLike = str | os.PathLike[str]

# /dev/stdout may lead to a file that the shell is appending to, which must not be replaced.
_STANDARD_OUTPUT = ("-", "/dev/stdout")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def label(path: PathLike) -> str:
    """How a message names a file."""
    return "standard input" if os.fspath(path) == "-" else printable(os.fspath(path))


def decode(data: bytes) -> str:
    """Text from UTF-8, UTF-16 or UTF-32, with plain line ends and no byte-order mark."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and len(data) > 1 and (data[0] == 0) != (data[1] == 0):
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"line {line} is not {encoding.upper()} text (byte 0x{data[error.start]:02x}), "
            "and its code page cannot be told. Save the file as UTF-8."
        ) from None
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"line {line} holds a NUL character, so this is not a text file. Save the file as UTF-8.")
    return text


def read_text(path: PathLike, code_page: Callable[[bytes], str | None] = lambda data: None) -> str:
    """The text of a file, or of standard input for "-". If it is not Unicode, its format may tell its `code_page`."""
    with located(label(path)):
        try:
            if os.fspath(path) == "-":
                data = _read_all(sys.stdin.buffer) if sys.stdin else b""
            else:
                with open(path, "rb") as file:
                    data = _read_all(file)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot read it: {getattr(error, 'strerror', None) or error}") from None
        if len(data) > limits.FILE_BYTES:
            raise LimitError(f"the file size is over the limit of {limits.FILE_BYTES >> 20} MiB")
        if data.startswith((b"\x1f\x8b", b"PK\x03\x04")):
            raise InputError("it is compressed. Unpack it first.")
        try:
            return decode(data)
        except InputError:
            with suppress(LookupError, UnicodeError):
                if encoding := code_page(data):
                    return decode(data.decode(encoding).encode())
            raise


def _read_all(file: BinaryIO) -> bytes:
    """The contents, or enough of them to show that they are over the limit."""
    data = bytearray()
    while len(data) <= limits.FILE_BYTES and (chunk := file.read(2**20)):
        data += chunk
    return bytes(data)


def require_distinct(source: PathLike, output: PathLike) -> None:
    """Refuse to write a result over the file that it is made from."""
    paths = (source, output)
    if all(os.fspath(path) != "-" and os.path.isfile(path) for path in paths) and os.path.samefile(*paths):
        raise InputError(f"{label(output)}: the output would replace the input. Choose another file.")


def require_writable(path: PathLike, *sources: PathLike | None) -> None:
    """Refuse, before any work, a path that cannot take the result, or that is one of the files it is made from."""
    for source in filter(None, sources):
        require_distinct(source, path)
    if os.fspath(path) in _STANDARD_OUTPUT:
        return
    if not os.path.basename(path) or os.path.isdir(path):
        cause = "it is a folder. Give" if os.fspath(path) else "give"
        raise InputError(f"{label(path)}: cannot write it: {cause} the name of a file")
    if _is_special(path):
        return
    with _writing(path):
        target = Path(os.path.realpath(path))
        if not os.path.isdir(target.parent):
            raise InputError("its folder is missing")
        with _draft(target):  # permissions do not tell of a read-only disk
            pass


def write_file(path: PathLike, content: str | bytes) -> None:
    """Replace a file whole or not at all. "-" is standard output."""
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    if os.fspath(path) in _STANDARD_OUTPUT:
        _write_output(data)
        return
    if not os.path.basename(path):
        raise InputError(f"cannot write to {quoted(os.fspath(path))}. Give the name of a file.")
    with _writing(path):
        if _is_special(path):
            Path(path).write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data)


def _is_special(path: PathLike) -> bool:
    """Whether it is something other than a regular file, such as a device or a pipe, which must not be replaced."""
    return os.path.exists(path) and not os.path.isfile(path)


@contextmanager
def _writing(path: PathLike) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        raise InputError(f"{label(path)}: cannot write it: {getattr(error, 'strerror', None) or error}") from None


def _write_output(data: bytes) -> None:
    if sys.stdout is None:
        raise InputError("standard output: cannot write it: it is closed")
    if hasattr(sys.stdout, "buffer"):
        sys.stdout.flush()
        rest = memoryview(data)
        while rest:  # an unbuffered stream may take only a part
            rest = rest[sys.stdout.buffer.write(rest) or 0 :]
    else:  # a notebook's stream takes only text
        sys.stdout.write(data.decode(errors="backslashreplace"))
    sys.stdout.flush()


def _replace(target: Path, data: bytes) -> None:
    with _draft(target) as draft:
        with open(draft, "wb") as file:
            if target.exists():
                draft.chmod(target.stat().st_mode & 0o7777)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)


@contextmanager
def _draft(target: Path) -> Iterator[Path]:
    """A new and empty file beside a target, which is gone after the block."""
    with suppress(FileNotFoundError):
        target.stat()  # this refuses a name that is too long
        if not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))  # renaming would get round the protection
    draft = target.with_name(f".{target.name[:40]}.{os.urandom(4).hex()}.tmp")
    try:
        draft.touch(exist_ok=False)
        yield draft
    finally:
        with suppress(OSError):
            draft.unlink()


def write_copies(folder: PathLike, texts: Mapping[str, str]) -> list[Path]:
    """Write some of tngasp's own files into a folder, by name. No file with other contents is overwritten."""
    paths = {Path(folder, name): text for name, text in texts.items()}
    for path, text in paths.items():
        if path.exists() and read_text(path) != text:
            raise InputError(f"{label(path)}: it exists and differs from the built-in file. Choose an empty folder.")
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{label(folder)}: cannot make this folder: {error.strerror}") from None
    for path, text in paths.items():
        write_file(path, text)
    return list(paths)
