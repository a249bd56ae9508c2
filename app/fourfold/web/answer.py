"""Answer a calculator's request. This runs on the event loop, in a thread or in a worker."""

from functools import partial

from starlette.responses import Response

from fourfold.calculator import AnyCalculator
from fourfold.catalogue import CALCULATORS
from fourfold.content.methods import methods_of
from fourfold.formats.exports import EXPORTS, ExportOptions
from fourfold.inputs import progress
from fourfold.inputs.errors import InputError, quoted
from fourfold.inputs.saved import read_saved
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
    try:
        calculator = _load_saved(submission) or calculator
    except InputError as error:
        submission.problems = error.problems
    return calculator_page(calculator, request, submission)


def _load_saved(submission: Submission) -> AnyCalculator | None:
    """Put a saved file's inputs in place of the form's, and give the calculator that they suit."""
    if submission.saved is None:
        return None
    progress.report("Reading the saved inputs")
    saved = read_saved(submission.saved.content)
    if saved.calculator not in CALCULATORS:
        message = f"The file is for {quoted(saved.calculator)}, which this Fourfold does not have."
        raise InputError("saved", message)
    submission.fields, submission.uploads = saved.fields, {}
    return CALCULATORS[saved.calculator]


def _export(calculator: AnyCalculator, request: RawRequest, suffix: str) -> Response:
    export = EXPORTS[suffix]
    try:
        submission = read_submission(request)
        if submission.edit == "example":
            submission.fields = dict(calculator.example)
        saved_for = _load_saved(submission)
        if saved_for and saved_for is not calculator:
            raise InputError("saved", f"The file holds inputs for {saved_for.name}.")
        report = calculator.run(submission.decode(calculator.inputs))
        query = report.link_query() if export.heavy else None
        options = ExportOptions(
            chart=submission.chart,
            link=f"{request.origin}{request.root}/{calculator.name}?{query}" if query else "",
            methods=partial(methods_of, calculator.name),
        )
        content = export.write(report, options)
    except InputError as error:
        return input_error_response("body" if request.is_post else "query", error)
    # A chart's key is the server's own text by now: an unknown one has been refused.
    chart = submission.chart if export.is_figure else ""
    name = "-".join(filter(None, ["fourfold", calculator.name, chart]))
    disposition = "inline" if suffix == "json" else "attachment"
    headers = {"Content-Disposition": f'{disposition}; filename="{name}.{suffix}"'}
    return Response(content, media_type=export.media_type, headers=headers)
