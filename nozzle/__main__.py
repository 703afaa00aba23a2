"""The `nozzle` command, and `python -m nozzle`."""

from nozzle._launch import load


def main() -> None:
    load("app.cli").main()


if __name__ == "__main__":
    main()
