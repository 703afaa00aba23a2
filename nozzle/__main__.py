"""The `nozzle` command, and `python -m nozzle`."""

from nozzle._launch import launch


def main() -> None:
    launch("app.cli")


if __name__ == "__main__":
    main()
