"""python -m twinbound"""

from proofs_checks.__main__ import main

if __name__ == "__main__":
    main()
