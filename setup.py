"""Compiles the hot loops. Everything else is declared in pyproject.toml."""

import os
import sys

from Cython.Build import cythonize
from setuptools import Extension, setup

DIRECTIVES = {"language_level": 3, "boundscheck": False, "wraparound": False, "cdivision": True}
# Without fused multiply-adds, every processor rounds alike and so chooses the same translation.
FLAGS = ["-O2", "-g0", "-ffp-contract=off"]
# The parser's loops are written to be vectorised. Its AVX2 and AVX-512 kernels fuse alike.
PARSER_FLAGS = ["-O3", "-g0", "-ffp-contract=fast", "-fno-trapping-math"]
# Elsewhere a worker process would run this file again.
FORKS = sys.platform == "linux" and sys.version_info < (3, 14)


def extensions(pattern: str, flags: list[str]) -> Extension:
    """Describe the modules that match `pattern`. The flags are GCC's and Clang's."""
    arguments = flags if os.name == "posix" else []
    return Extension("*", [pattern], language="c++", extra_compile_args=arguments)


setup(
    ext_modules=cythonize(
        [extensions("ebmt_tsc/syntax/*.pyx", PARSER_FLAGS), extensions("ebmt_tsc/**/*.pyx", FLAGS)],
        build_dir="build/cython",
        nthreads=os.cpu_count() if FORKS else 0,
        compiler_directives=DIRECTIVES,
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
