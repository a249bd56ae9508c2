"""What `network` takes."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from fourfold.inputs.fields import LONGEST_NAME, to_name
from fourfold.inputs.model import as_text
from fourfold.tables.column_specs import ColumnSpec
from fourfold.tables.small_tables import WithSmallTable

MOST_NODES = 40
MOST_PARENTS = 8
_NODE = ("variable", "name", "event", "child")
_GIVEN = ("parents", "parent", "if", "when", "condition", "conditions")
_PROBABILITY = ("chance", "prob", "p", "percent", "percentage", "risk")


def _to_names(value: object) -> list[str]:
    names = value if isinstance(value, list) else [value]
    if not all(isinstance(name, str | int) for name in names):
        raise ValueError("give the name of a node, or a list of them.")
    if len(names) > MOST_NODES:
        raise ValueError(f"{len(names):,} findings is over the limit of {MOST_NODES}.")
    return [name for each in names if (name := to_name(as_text(each)))]


NodeNames = Annotated[list[str], Field(max_length=MOST_NODES), BeforeValidator(_to_names)]


class NetworkInputs(WithSmallTable):
    """A table of `node, given, probability_pct`. `given` is empty, or like `a & not b`."""

    columns = (
        ColumnSpec("node", "Node", "name", _NODE),
        ColumnSpec(
            "given",
            "Given",
            "name",
            _GIVEN,
            required=False,
            longest=MOST_PARENTS * (LONGEST_NAME + len(" & not ")),
        ),
        ColumnSpec("probability_pct", "Chance, %", "percentage", _PROBABILITY),
    )
    about_the_table = (*WithSmallTable.about_the_table, "present", "absent")
    ticked_together = ("present", "absent")
    most_rows = MOST_NODES * 2**MOST_PARENTS

    present: NodeNames = Field(
        default_factory=list, title="Present", description="The nodes known to be present."
    )
    absent: NodeNames = Field(
        default_factory=list, title="Absent", description="The nodes known to be absent."
    )
