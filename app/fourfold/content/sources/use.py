"""One method that a result used."""


class Use:
    """`works` are keys of `references()`. `section` is its anchor in docs/methods.md."""

    def __init__(self, method: str, *works: str, section: str = "") -> None:
        self.method, self.works, self.section = method, works, section
