"""`python -m sharepoint_ds` is the `sharepoint-ds` command."""

from sharepoint_ds._cli import main

if __name__ == "__main__":
    main(prog_name="sharepoint-ds")
