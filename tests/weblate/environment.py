"""Make a virtual environment for Weblate: `python environment.py FOLDER`."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

WEBLATE = "weblate==2026.10.1"
LIST_REQUIREMENTS = """
from importlib.metadata import requires
print(*(r for r in requires("weblate") if "extra ==" not in r), sep="\\n")
"""
UNUSED = "borgbackup"  # it makes backups, and compiles only against several system libraries


def recent_python():
    """Weblate needs a newer Python than we do."""
    names = [sys.executable, "python3.12", "python3.13", "python3.14"]
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    check = "import sys; sys.exit(sys.version_info < (3, 12))"
    for path in filter(None, [*map(shutil.which, names), *pyenv.glob("versions/3.*/bin/python")]):
        if subprocess.run([path, "-c", check], capture_output=True, check=False).returncode == 0:
            return path
    sys.exit("Weblate needs Python 3.12 or newer; name one with `make test-weblate PYTHON=...`")


def main(folder):
    subprocess.run([recent_python(), "-m", "venv", "--clear", folder], check=True)
    python = Path(folder) / "bin" / "python"
    install = [python, "-m", "pip", "install", "-q", "--no-compile", "--disable-pip-version-check"]
    subprocess.run([*install, "--no-deps", WEBLATE], check=True)
    required = subprocess.check_output([python, "-c", LIST_REQUIREMENTS], text=True).splitlines()
    wanted = [requirement for requirement in required if not requirement.startswith(UNUSED)]
    subprocess.run(
        [*install, "--no-warn-conflicts", "pytest>=8", "psycopg[binary]", *wanted], check=True
    )


if __name__ == "__main__":
    main(sys.argv[1])
