"""The order of every result: the answer, its cautions, one table or figure, and then folds."""

from collections.abc import Collection, Mapping, Sequence

from fourfold.document.blocks import Block, Cell, Glance, Note, Paragraph, tucked_away


def first_screen(
    lead: str,
    glance: Glance | Mapping[str, Cell],
    notes: Sequence[Note],
    main: Sequence[Block],
    *,
    links: Sequence[Block] = (),
    folds: Sequence[Block] = (),
    standing: Collection[str] = (),
    report: str = "",
) -> list[Block]:
    """`standing` are the codes of notes that hold of the method, whatever the user's numbers.

    They are folded. Every other note comes before `main`, which can be long: it may say how the
    user's table was read.
    """
    remarks = [note for note in notes if note.level != "warning"]
    assumed = [note for note in remarks if note.code in standing]
    return [
        Paragraph(lead, "lead"),
        glance if isinstance(glance, Glance) else Glance(glance),
        *(note for note in notes if note.level == "warning"),
        *(note for note in remarks if note.code not in standing),
        *main,
        *links,
        *folds,
        *tucked_away("assumptions", "Assumptions", assumed),
        *([Paragraph(report, "report")] if report else []),
    ]
