"""Compile every Cython module under the three source roots.

CULDESAC_CHECKED=1 builds with bounds checks, assertions and the address sanitizer.
"""

import os
import platform
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

ROOTS = {"culdesac": "matcher", "culdesac_baselines": "baselines", "culdesac_bench": "workflow"}
CHECKED = os.environ.get("CULDESAC_CHECKED") == "1"
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"] if CHECKED else []
FLAGS = ["-O1", "-g", "-UNDEBUG", *SANITIZERS] if CHECKED else ["-O3", "-g0"]
# Only modules named *_avx2 get these, and they are imported only on a CPU that has them all.
AVX2_FLAGS = ["-mavx2", "-mbmi", "-mbmi2", "-mpopcnt"]
IS_X86 = platform.machine().lower() in ("x86_64", "amd64")


def extension(source: Path) -> Extension:
    """Describe the module compiled from `source`, a path that starts with its root."""
    return Extension(
        ".".join(source.with_suffix("").parts[1:]),
        [str(source)],
        include_dirs=["matcher/culdesac/_core", str(source.parent)],
        depends=[str(header) for header in sorted(Path("matcher").rglob("*.h"))],
        define_macros=[
            ("CULDESAC_CHECKED", str(int(CHECKED))),
            ("CULDESAC_FLAGS", '"{}"'.format(" ".join(FLAGS))),
        ],
        extra_compile_args=FLAGS + (AVX2_FLAGS if source.stem.endswith("_avx2") else []),
        extra_link_args=SANITIZERS,
    )


SOURCES = [
    source
    for package, root in ROOTS.items()
    for source in sorted(Path(root, package).rglob("*.pyx"))
    if IS_X86 or not source.stem.endswith("_avx2")
]

setup(
    packages=[
        name for top, root in ROOTS.items() for name in find_packages(root, include=[f"{top}*"])
    ],
    package_dir={package: f"{root}/{package}" for package, root in ROOTS.items()},
    package_data={"": ["py.typed", "*.pyi"]},
    ext_modules=cythonize(
        [extension(source) for source in SOURCES],
        include_path=list(ROOTS.values()),
        build_dir="build/checked" if CHECKED else "build/cython",
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
        },
    ),
    options={"build_ext": {"parallel": os.cpu_count() or 1}},
)
