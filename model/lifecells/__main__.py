"""`python -m lifecells`."""

from lifecells.cli import main

if __name__ == "__main__":
    main()
