"""`python -m proofs_checks` is the `twinbound` command."""

from proofs_checks.cli.app import main

if __name__ == "__main__":
    main()
