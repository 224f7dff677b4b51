"""Compiles the hot loops. Everything else is declared in pyproject.toml."""

import os

from Cython.Build import cythonize
from setuptools import Extension, setup

DIRECTIVES = {"language_level": 3, "boundscheck": False, "wraparound": False, "cdivision": True}
# Without fused multiply-adds, every processor rounds alike and so chooses the same translation.
FLAGS = ["-O2", "-g0", "-ffp-contract=off"] if os.name == "posix" else []

setup(
    ext_modules=cythonize(
        [Extension("*", ["ebmt_tsc/**/*.pyx"], language="c++", extra_compile_args=FLAGS)],
        build_dir="build/cython",
        compiler_directives=DIRECTIVES,
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
