"""What a chat or a mail program shows of a link."""

from dataclasses import dataclass

from fourfold.document.blocks import Drawing, Note, lead_in, unfolded
from fourfold.document.report import Report

_LONGEST_DESCRIPTION = 300


@dataclass(frozen=True)
class LinkPreview:
    description: str
    figure: Drawing | None


def link_preview(report: Report) -> LinkPreview:
    blocks = report.blocks()
    notes = [each for each in blocks if isinstance(each, Note)]
    flags = ["Uses example values."] if any(n.code == "example_values" for n in notes) else []
    if any(n.level == "warning" and n.code != "example_values" for n in notes):
        flags.append("The page has cautions.")
    lead = lead_in(blocks)
    room = _LONGEST_DESCRIPTION - len(" ".join(flags))
    if len(lead) > room:
        # Half a sentence could end within a number, or before its "not".
        lead = lead[: lead.rfind(". ", 0, room) + 1] or lead
    figures = (each for each in unfolded(blocks, ["all"]) if isinstance(each, Drawing))
    return LinkPreview(" ".join([*flags, lead]), next(figures, None))
