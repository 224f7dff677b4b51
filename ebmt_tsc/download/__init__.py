"""The only code that asks another machine for anything, apart from `--scheduler`."""
