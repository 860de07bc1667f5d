"""Compile the Cython modules, for the library alone and for the whole product.

Each compiled module carries a stamp with a digest of its source and one of its build. A module is
compiled again when its stamp would change, whatever the times of its files. The harness reads the
first digest, so a measurement belongs to the source that really ran.

CULDESAC_CHECKED=1 builds, in build/checked, with bounds checks, assertions and the sanitizers.
CULDESAC_CHECKED=quick does so only for the engine's portable variants and for counting.
"""

import hashlib
import os
import re
import subprocess
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import Cython
import setuptools
from Cython.Build.Dependencies import DependencyTree, cythonize
from Cython.Compiler.Main import CompilationOptions, Context
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py
from setuptools.errors import CompileError

CHECKED = os.environ.get("CULDESAC_CHECKED") in ("1", "quick")
QUICK = os.environ.get("CULDESAC_CHECKED") == "quick"
BUILD = "build/quick" if QUICK else "build/checked" if CHECKED else "build"
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"] if CHECKED else []
# A search is one large module. Under its usual limit, GCC stops inlining even the smallest helpers.
OPTIMISED = ["-O3", "-g0", "--param=inline-unit-growth=200"]
FLAGS = ["-O1", "-g1", "-UNDEBUG", *SANITIZERS] if CHECKED else OPTIMISED
# Only modules named *_avx2 or in _avx2/ get these, and only a CPU that has them all imports those.
AVX2_FLAGS = ["-mavx2", "-mbmi", "-mbmi2", "-mpopcnt"]
NOT_QUICK = ("culdesac._stages.", "culdesac._paper.", "culdesac._engine.huge", "culdesac_")
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
}
HEADERS = Path(os.path.relpath(Path(__file__).parent), "culdesac", "_core")


class Module(setuptools.Extension):
    """A module to compile from `source`."""

    def __init__(self, name: str, source: Path) -> None:
        self.source, self.needs_avx2 = source, "_avx2" in name
        super().__init__(
            name,
            [str(source)],
            include_dirs=[str(HEADERS), str(source.parent)],
            extra_compile_args=FLAGS + AVX2_FLAGS * self.needs_avx2,
            extra_link_args=SANITIZERS,
        )


class BuildModules(build_ext):
    """Translate and compile the modules whose stamps have changed."""

    def finalize_options(self) -> None:
        if self.editable_mode:  # It would build in a new temporary folder every time.
            tag = f"{sysconfig.get_platform()}-{sys.implementation.cache_tag}"
            self.build_lib = f"{BUILD}/lib.{tag}"
        self.parallel = self.parallel or os.cpu_count()
        self.force = True  # The stamps decide what is out of date.
        super().finalize_options()

    def build_extensions(self) -> None:
        self._packages = list(map(Path, self.distribution.package_dir.values()))
        include_path = [str(package.parent) for package in self._packages]
        options = CompilationOptions(include_path=include_path)
        self._dependencies = DependencyTree(Context.from_options(options))

        # The compiler's own macros name its version and its target, which need not be this machine.
        # One that targets several at once lists none.
        command = self.compiler.compiler_so
        asked = [*command, "-E", "-dM", "-x", "c", os.devnull]
        macros = sorted(subprocess.run(asked, capture_output=True).stdout.splitlines())
        with_avx2 = b"#define __x86_64__ 1" in macros and not QUICK
        self._toolchain = [macros, command, self.compiler.linker_so, DIRECTIVES]
        shown = [word for word in command if re.fullmatch(r"-[Ofm][\w=,+.-]*", word)]
        for module in self.extensions:
            module.define_macros = [
                ("CULDESAC_CHECKED", str(int(CHECKED))),
                ("CULDESAC_WITH_AVX2", str(int(with_avx2))),
                ("CULDESAC_CYTHON", f'"{Cython.__version__}"'),
                ("CULDESAC_FLAGS", '"{}"'.format(" ".join(shown + FLAGS))),
                ("CULDESAC_AVX2_FLAGS", '"{}"'.format(" ".join(AVX2_FLAGS))),
            ]
        self.extensions = [one for one in self.extensions if with_avx2 or not one.needs_avx2]

        self._stale = {one.name: self._stamp(one) for one in self.extensions if self._is_stale(one)}
        sources = sorted({str(one.source) for one in self.extensions if one.name in self._stale})
        if sources:
            cythonize(
                sources,
                include_path=include_path,
                build_dir=f"{BUILD}/cython",
                compiler_directives=DIRECTIVES,
                nthreads=os.cpu_count() or 0,
                force=True,
            )
        super().build_extensions()
        self._remove_leftovers(Path(self.build_lib))

    def build_extension(self, module: Module) -> None:
        if (stamp := self._stale.get(module.name)) is None:
            return
        stamped = Path(BUILD, "cython", f"{module.name}.c")
        stamped.write_text(
            f'#include "{module.source.with_suffix(".c")}"\n'
            f'__attribute__((visibility("default"))) const char culdesac_stamp[] = "{stamp}";\n'
        )
        module.sources = [str(stamped)]
        super().build_extension(module)
        if self._stamp(module) != stamp:
            Path(self.get_ext_fullpath(module.name)).unlink()
            raise CompileError(f"the source of {module.name} changed meanwhile; build again")

    def copy_extensions_to_source(self) -> None:
        for module in self.extensions:
            Path(self.get_ext_fullpath(module.name)).parent.mkdir(exist_ok=True)
        super().copy_extensions_to_source()
        for package in self._packages:
            self._remove_leftovers(package)

    def _remove_leftovers(self, folder: Path) -> None:
        """A module whose source is gone could still be imported, and would count as timed code."""
        current = {Path(self.get_ext_fullpath(one.name)).resolve() for one in self.extensions}
        for file in folder.rglob(f"*{sysconfig.get_config_var('EXT_SUFFIX')}"):
            if file.resolve() not in current:
                file.unlink()

    def _is_stale(self, module: Module) -> bool:
        built = Path(self.get_ext_fullpath(module.name))
        return not built.exists() or self._stamp(module).encode() not in built.read_bytes()

    def _stamp(self, module: Module) -> str:
        """culdesac_bench/runner/digest.py reads all but the last part."""
        files = self._source_files(module)
        source = _digest([(str(name), file.read_bytes()) for name, file in files.items()])
        cimported = [
            ".".join(name.with_suffix("").parts)
            for name, file in files.items()
            if file.suffix == ".pxd" and file.with_suffix(".pyx").exists()
        ]
        build = _digest([self._toolchain, module.extra_compile_args, module.define_macros])
        return f"culdesac source {source}; cimports {' '.join(cimported)}; build {build}"

    def _source_files(self, module: Module) -> dict[Path, Path]:
        """What a module includes or cimports of ours, by names that hold in any checkout.

        The variants x_avx2 and x_portable count as one source, since a target may lack the first.
        """
        variants = re.sub(r"_(avx2|portable)\.pyx$", "_*.pyx", module.source.name)
        files = {
            Path(os.path.relpath(file))
            for variant in module.source.parent.glob(variants)
            for file in self._dependencies.all_dependencies(str(variant))
        }
        for folder in {HEADERS, *(file.parent for file in files)}:
            files.update(folder.glob("*.h"))
        names = {
            file.relative_to(package.parent): file
            for package in self._packages
            for file in files
            if file.is_relative_to(package)
        }
        return dict(sorted(names.items()))


class BuildPackages(build_py):
    """Pack no file that an earlier build left, and add those that lie outside the packages."""

    outside: Mapping[str, str] = {}

    def run(self) -> None:
        for file in Path(self.build_lib).rglob("*"):
            if file.is_file() and file.suffix != ".so":
                file.unlink()
        super().run()
        for source, target in () if self.editable_mode else self.outside.items():
            path = Path(self.build_lib, target)
            self.mkpath(str(path.parent))
            self.copy_file(source, str(path))


def _digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()


def _modules(folder: Path) -> Iterator[Module]:
    """Those of the top package in `folder`. Some packages ask for a second build: see builds.py."""
    for source in sorted(folder.rglob("*.pyx")):
        package = ".".join(source.parent.relative_to(folder.parent).parts)
        yield Module(f"{package}.{source.stem}", source)
        if "prefer_avx2(__path__)" in source.with_name("__init__.py").read_text("utf-8"):
            yield Module(f"{package}._avx2.{source.stem}", source)


def arguments(packages: Mapping[str, str], outside: Mapping[str, str]) -> dict[str, Any]:
    """For `setup`, given each top package's folder and where each file outside them is packed."""
    modules = [module for folder in packages.values() for module in _modules(Path(folder))]
    return {
        "packages": [
            name
            for top, folder in packages.items()
            for name in (top, *(f"{top}.{part}" for part in setuptools.find_packages(folder)))
        ],
        "package_dir": dict(packages),
        "package_data": {"": ["py.typed", "*.pyi", "*.toml", "*.yaml"]},
        "ext_modules": [one for one in modules if not (QUICK and one.name.startswith(NOT_QUICK))],
        "cmdclass": {
            "build_ext": BuildModules,
            "build_py": type("build_py", (BuildPackages,), {"outside": outside}),
        },
        "options": {"build": {"build_base": BUILD}},
    }
