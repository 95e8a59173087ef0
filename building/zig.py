"""The C compiler of the package `ziglang`, for a machine that has none."""

import os
import platform
import shlex
import shutil
import sys
import sysconfig
from pathlib import Path

REQUIREMENT = "ziglang>=0.17,<0.18"  # its options still change between releases


def wanted() -> bool:
    """Whether a compiler is all that is missing. A requirement with no wheel would fail the whole install."""
    usual = shlex.split(sysconfig.get_config_var("CC") or "cc")[0]
    return (
        sys.platform == "linux"
        and platform.machine() in ("x86_64", "aarch64")
        and "CC" not in os.environ
        and not shutil.which(usual)
        and Path(sysconfig.get_path("include"), "Python.h").exists()
    )


def commands() -> dict[str, list[str]]:
    # Zig's default is this very processor, and a wheel or a container may move to another.
    zig = [sys.executable, "-m", "ziglang", "cc", "-mcpu=baseline"]
    return {"compiler_so": [*zig, "-fPIC", "-fwrapv", "-DNDEBUG"], "linker_so": [*zig, "-shared", "-s"]}
