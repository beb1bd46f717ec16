"""The ways in which an evaluation ends without an answer."""


class LimitExceeded(Exception):
    """Evaluation was stopped. `limit` is "timeout", "memory", "answer" or "scheduler".

    `partial` is the result with what was finished, for `reduce_all` and `compare`.
    """

    partial: object = None

    def __init__(self, limit: str, message: str) -> None:
        super().__init__(limit, message)
        self.limit = limit
        self.message = message

    @classmethod
    def of_time(cls, seconds: float) -> "LimitExceeded":
        return cls(
            "timeout", f"stopped at the time limit of {seconds:g} s; raise it with --timeout"
        )

    def __str__(self) -> str:
        return self.message


class EngineError(Exception):
    """The worker crashed or the engine failed. The next question gets a new worker."""
