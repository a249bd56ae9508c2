"""A number's bounds, from which its check, its message and its OpenAPI schema all follow.

Pydantic's own `Field(ge=…)` cannot serve: after a validator that reads typed text, it writes
`ge` into the schema where JSON Schema needs `minimum`.
"""

from dataclasses import dataclass
from typing import Any

from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import CoreSchema, core_schema


@dataclass(frozen=True, kw_only=True)
class Within:
    """Narrows a type: `Annotated[Count, Within(ge=2, le=20)]`. `advice` ends the message."""

    ge: float | None = None
    gt: float | None = None
    le: float | None = None
    lt: float | None = None
    advice: str = ""

    def __str__(self) -> str:
        if self.ge is not None and self.le is not None:
            return f"from {self.ge:,g} to {self.le:,g}"
        ends = {"of at least": self.ge, "over": self.gt, "at most": self.le, "under": self.lt}
        return " and ".join(f"{word} {end:,g}" for word, end in ends.items() if end is not None)

    def _check(self, value: float) -> float:
        if (
            (self.ge is not None and value < self.ge)
            or (self.gt is not None and value <= self.gt)
            or (self.le is not None and value > self.le)
            or (self.lt is not None and value >= self.lt)
        ):
            raise ValueError(f"enter a number {self}. {self.advice}".strip())
        return value

    def __get_pydantic_core_schema__(
        self, source: Any, handler: GetCoreSchemaHandler
    ) -> CoreSchema:
        return core_schema.no_info_after_validator_function(self._check, handler(source))

    def __get_pydantic_json_schema__(
        self, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        ends = {
            "minimum": self.ge,
            "exclusiveMinimum": self.gt,
            "maximum": self.le,
            "exclusiveMaximum": self.lt,
        }
        return handler(schema) | {name: end for name, end in ends.items() if end is not None}
