"""The routes that every calculator gets: its page, its JSON and its exports."""

from functools import partial

from fastapi import FastAPI
from starlette.requests import Request
from starlette.responses import Response

from fourfold.calculator import AnyCalculator
from fourfold.formats.exports import EXPORTS
from fourfold.inputs.errors import InputError
from fourfold.web.calculator_page import calculator_page
from fourfold.web.errors import input_error_response
from fourfold.web.submission import Submission, has_json_body, read_submission


def add_calculator_routes(app: FastAPI, calculator: AnyCalculator, *aliases: str) -> None:
    """Add plain routes: a form's text needs our own decoding, so FastAPI's would be wasted."""
    methods = ["GET", "POST"]
    for path in (f"/{calculator.name}", *aliases):
        app.add_route(path, partial(_page, calculator), methods)
    for suffix in EXPORTS:
        app.add_route(f"/{calculator.name}.{suffix}", partial(_export, calculator, suffix), methods)


async def _page(calculator: AnyCalculator, request: Request) -> Response:
    if has_json_body(request):
        return await _export(calculator, "json", request)
    try:
        submission = await read_submission(request)
    except InputError as error:
        return calculator_page(calculator, request, Submission(), error.problems)
    return calculator_page(calculator, request, submission)


async def _export(calculator: AnyCalculator, suffix: str, request: Request) -> Response:
    export = EXPORTS[suffix]
    try:
        submission = await read_submission(request)
        content = export.write(calculator.run(submission.decode(calculator.inputs)))
    except InputError as error:
        return input_error_response(request, error)
    disposition = "inline" if suffix == "json" else "attachment"
    name = f"fourfold-{calculator.name}.{suffix}"
    headers = {"Content-Disposition": f'{disposition}; filename="{name}"'}
    return Response(content, media_type=export.media_type, headers=headers)
