"""The part of a record that is filled in by hand, and signed."""

from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.shared import Mm, Pt

from fourfold.document.blocks import SignOff
from fourfold.document.phrases import SOFTWARE
from fourfold.formats.word.manuscript import SMALL_PRINT, TEXT_WIDTH_MM, Manuscript

# Where the lines for a name, a signature and a date end.
_SIGNATURE_STOPS_MM = (72, 134, TEXT_WIDTH_MM)


def add_sign_off(manuscript: Manuscript, block: SignOff) -> None:
    def line(text: str, stops_mm: tuple[int, ...], room: int) -> None:
        look = manuscript.add_paragraph(text).paragraph_format
        look.space_before, look.space_after, look.keep_with_next = Pt(room), Pt(0), True
        for stop in stops_mm:
            look.tab_stops.add_tab_stop(Mm(stop), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.LINES)

    manuscript.add_heading("To be completed by the laboratory")
    for label in block.blanks:
        line(f"{label} \t", (TEXT_WIDTH_MM,), 9)
    line("Decision:    " + "      ".join(f"☐ {each}" for each in block.choices), (), 12)
    for signer in block.signers:
        line(f"{signer} \t Signature \t Date \t", _SIGNATURE_STOPS_MM, 20)
    manuscript.add_paragraph(f"\n{SOFTWARE} The decision is the laboratory's own.", SMALL_PRINT)
    manuscript.add_heading("Appendix: the full analysis").paragraph_format.page_break_before = True
