"""What an SPSS or Stata file says of one column, beside its cells."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Variable:
    """`labels` has the label that stands in the cells for each code, in order of the codes."""

    name: str
    description: str = ""
    labels: dict[str, str] = field(default_factory=dict)
