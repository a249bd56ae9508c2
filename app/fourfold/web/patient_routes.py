"""The sheet that a clinician prints for a patient."""

from dataclasses import replace
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Request, Response

from fourfold.calculator import AnyCalculator
from fourfold.document.blocks import Handout
from fourfold.document.phrases import listed
from fourfold.inputs.errors import quoted
from fourfold.inputs.model import text_of, without
from fourfold.web.answer import work_out
from fourfold.web.sent_form import sent_form
from fourfold.web.submission import Submission, submitted
from fourfold.web.templating import render


def patient_router(calculator: AnyCalculator) -> APIRouter:
    router = APIRouter(include_in_schema=False)

    @router.get(f"/{calculator.name}/patient")
    async def sheet(request: Request, sent: Annotated[Submission, Depends(submitted)]) -> Response:
        """`outcome` names the patient's result. Without it, the sheet has each."""
        wanted, form = text_of(sent.fields, "outcome"), sent_form(calculator, sent)
        answer = work_out(replace(form, fields=without(form.fields, ["outcome"])), quick=True)
        if problems := sent.problems or answer.problems:
            raise HTTPException(422, " ".join(each.message for each in problems))
        handout = next((each for each in answer.blocks if isinstance(each, Handout)), None)
        if handout is None:
            raise HTTPException(404)
        shown = [each for each in handout.outcomes if wanted in ("", each.key)]
        if not shown:
            keys = listed([each.key for each in handout.outcomes], "or")
            raise HTTPException(422, f"There is no outcome {quoted(wanted)} here. Use {keys}.")
        return render(
            request, "patient.html", handout=handout, outcomes=shown, answer=answer, wanted=wanted
        )

    return router
