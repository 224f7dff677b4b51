"""`python -m ebmt_tsc`."""

from ebmt_tsc.cli.main import main

if __name__ == "__main__":
    main(prog_name="ebmt-tsc")
