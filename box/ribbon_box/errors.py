"""The failures that the owner is told of."""


class Refusal(Exception):
    """A request that cannot be carried out. docs/box-service.md lists the codes."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code
