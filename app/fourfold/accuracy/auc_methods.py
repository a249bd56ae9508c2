"""The method of an AUC's interval, as a paper would name it."""

from fourfold.stats.auc import AucMethod

AUC_METHOD_NAMES = {
    "delong-logit": "DeLong's method on the logit scale",
    "delong-wald": "DeLong's method with Wald limits",
    "newcombe-score": "Newcombe's score method",
}


def auc_method_text(used: str | None, asked: AucMethod, subject: str) -> str:
    """`used` is the interval's own code, which is not always the method that was asked for."""
    is_stand_in = used == "newcombe-score" and asked != "score"
    why = " (where DeLong's variance was zero or undefined)" if is_stand_in else ""
    return f"{AUC_METHOD_NAMES[used or '']} for {subject}{why}"
