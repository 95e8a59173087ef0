"""setuptools' build backend, which also asks for a C compiler from the package index if the machine has none."""

from setuptools import build_meta
from setuptools.build_meta import *  # noqa: F403

from building import zig


def get_requires_for_build_wheel(config_settings: dict[str, str] | None = None) -> list[str]:
    return build_meta.get_requires_for_build_wheel(config_settings) + [zig.REQUIREMENT] * zig.wanted()


get_requires_for_build_editable = get_requires_for_build_wheel
