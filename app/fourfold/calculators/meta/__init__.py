"""Meta-analysis: one sensitivity and specificity from the 2×2 tables of several studies."""

from fourfold.calculator import Calculator
from fourfold.inputs.model import to_fields
from .compute import compute
from .inputs import MetaInputs
from .leave_one_out import add_leave_one_out
from .present import LEAVE_ONE_OUT, present
from .result import MetaResult
from .review import add_column, review
from .sheet import sheet

# Synthetic studies.
_EXAMPLE = """\
study,tp,fp,fn,tn
Study A,47,21,5,127
Study B,61,9,24,196
Study C,28,14,2,66
Study D,102,31,18,289
Study E,33,12,14,109
Study F,74,48,6,172
Study G,19,3,6,82
Study H,88,19,17,136
Study I,52,11,5,152
Study J,40,25,11,114
"""

CALCULATOR = Calculator(
    name="meta",
    title="What do the studies say together?",
    description="Meta-analysis: pooled accuracy, subgroups, forest plots and summary ROC.",
    known_as="Meta-analysis",
    use_when="You found several studies of the same test, and want one overall answer for a "
    "review.",
    topic="Studies",
    methods=["meta-analysis", "simpler-models"],
    inputs=MetaInputs,
    result=MetaResult,
    example=to_fields(data=_EXAMPLE),
    compute=compute,
    present=present,
    sheet=sheet,
    edits={"add-column": add_column},
    review=review,
    finish=add_leave_one_out,
    slow_fold=LEAVE_ONE_OUT,
)
