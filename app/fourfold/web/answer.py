"""Answer a calculator's request. This runs on the event loop, in a thread or in a worker."""

from starlette.responses import Response

from fourfold.calculator import AnyCalculator
from fourfold.catalogue import CALCULATORS
from fourfold.formats.exports import EXPORTS
from fourfold.inputs.errors import InputError
from fourfold.web.calculator_page import calculator_page
from fourfold.web.errors import input_error_response
from fourfold.web.raw_request import RawRequest
from fourfold.web.submission import Submission, read_submission


def answer(request: RawRequest) -> Response:
    calculator = CALCULATORS[request.calculator]
    if request.suffix or request.has_json_body:
        return _export(calculator, request, request.suffix or "json")
    try:
        submission = read_submission(request)
    except InputError as error:
        return calculator_page(calculator, request, Submission(), error.problems)
    return calculator_page(calculator, request, submission)


def _export(calculator: AnyCalculator, request: RawRequest, suffix: str) -> Response:
    export = EXPORTS[suffix]
    try:
        inputs = read_submission(request).decode(calculator.inputs)
        content = export.write(calculator.run(inputs))
    except InputError as error:
        return input_error_response("body" if request.is_post else "query", error)
    disposition = "inline" if suffix == "json" else "attachment"
    name = f"fourfold-{calculator.name}.{suffix}"
    headers = {"Content-Disposition": f'{disposition}; filename="{name}"'}
    return Response(content, media_type=export.media_type, headers=headers)
