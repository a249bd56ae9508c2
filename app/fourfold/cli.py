"""The `fourfold` command: the server, and every calculator."""

import argparse
import sys
from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from fourfold import __version__
from fourfold.calculator import AnyCalculator
from fourfold.catalogue import CALCULATORS
from fourfold.content.sources import methods_used
from fourfold.document.report import MethodsUsed, Report
from fourfold.formats.exports import EXPORTS, ExportOptions
from fourfold.formats.text import offer_lines, write_text
from fourfold.inputs import progress
from fourfold.inputs.decode import from_fields
from fourfold.inputs.errors import InputError, Problem, printable, quoted
from fourfold.inputs.example_marks import unmarked
from fourfold.inputs.model import as_text
from fourfold.inputs.saved import read_saved
from fourfold.inputs.upload import Upload
from fourfold.site.config import Site
from fourfold.terminal_progress import showing_progress
from fourfold.web.server import add_serve_arguments, serve

_BAD_INPUT = 2
_OWN_OPTIONS = ("load", "format", "output", "chart", "width_mm", "site", "open")


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
    arguments, unknown = parser.parse_known_args(argv)
    if arguments.command == "serve":
        serve(parser.parse_args(argv))
        return 0
    calculator = CALCULATORS[arguments.command]
    try:
        if unknown:
            raise _unknown_argument(calculator, unknown[0])
        with showing_progress():
            content = _calculate(calculator, arguments)
        _deliver(content, arguments.output)
    except InputError as error:
        for problem in error.problems:
            print(f"fourfold {calculator.name}: {printable(_describe(problem))}", file=sys.stderr)
            for line in offer_lines(problem.offers):
                print(line, file=sys.stderr)
        return _BAD_INPUT
    return 0


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _describe(problem: Problem) -> str:
    if problem.field in {None, "file", "data", "saved"}:
        return problem.message
    return f"{_flag(str(problem.field))}: {problem.message}"


def _unknown_argument(calculator: AnyCalculator, argument: str) -> InputError:
    flags = [_flag(name) for name in (*calculator.inputs.model_fields, *_OWN_OPTIONS)]
    nearest = get_close_matches(argument.partition("=")[0], flags, n=1)
    advice = f"Did you mean {nearest[0]}?" if nearest else "See --help."
    return InputError(None, f"There is no option {quoted(argument)}. {advice}")


def _parser() -> argparse.ArgumentParser:
    # An abbreviation that works today could become ambiguous when a field is added.
    parser = argparse.ArgumentParser(
        prog="fourfold", description="A calculator for diagnostic tests.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"Fourfold {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    add_serve_arguments(commands.add_parser("serve", help="Serve the pages.", allow_abbrev=False))
    for calculator in CALCULATORS.values():
        command = commands.add_parser(
            calculator.name,
            help=calculator.description.replace("%", "%%"),
            description=calculator.description,
            allow_abbrev=False,
        )
        _add_fields(command, calculator)
        command.add_argument(
            "--load", metavar="FILE", help="Saved inputs. Other flags override them."
        )
        _add_output_options(command)
    return parser


def _add_fields(command: argparse.ArgumentParser, calculator: AnyCalculator) -> None:
    for name in calculator.inputs.names():
        field = calculator.inputs.model_fields[name]
        if name == "file":
            description = "A CSV, TSV, Excel or ods file; or - for standard input."
            command.add_argument("file", nargs="?", metavar="FILE", help=description)
            continue
        parts = [f"{field.title}.", field.description or ""]
        if get_origin(field.annotation) is Literal:
            parts.append(f"One of {', '.join(get_args(field.annotation))}.")
        if calculator.inputs.is_list(name):
            parts.append("Repeat it for several.")
        elif not field.is_required() and field.default is not None:
            parts.append(f"Default: {as_text(field.default)}.")
        description = " ".join(parts).replace("%", "%%").replace("`", "")
        command.add_argument(
            _flag(name), action="append", default=[], metavar="VALUE", help=description
        )


def _add_output_options(command: argparse.ArgumentParser) -> None:
    output = command.add_argument_group("output")
    output.add_argument(
        "--format", choices=["text", *EXPORTS], help="Default: text, or as --output."
    )
    output.add_argument("--output", type=Path, metavar="FILE", help="Default: standard output.")
    output.add_argument("--chart", default="", help="For a figure. Default: the main chart.")
    output.add_argument(
        "--width-mm", default="", metavar="MM", help="For a figure: 85 or 170. Default: its own."
    )
    output.add_argument(
        "--site",
        default="http://127.0.0.1:8000",
        metavar="URL",
        help="The server that a Word or Excel file links to. Default: %(default)s.",
    )
    output.add_argument(
        "--open",
        action="append",
        default=[],
        metavar="FOLD",
        help="Add a folded part of the page to the text, such as working; or all.",
    )


def _calculate(calculator: AnyCalculator, arguments: argparse.Namespace) -> bytes:
    fields: dict[str, Any] = {
        name: getattr(arguments, name) for name in calculator.inputs.model_fields
    }
    if "file" in fields:
        fields["file"] = [] if arguments.file is None else [_read(arguments.file)]
    fields = {name: values for name, values in fields.items() if values}
    if arguments.load:
        saved = read_saved(_read(arguments.load).content)
        if saved.calculator != calculator.name:
            raise InputError("load", f"The file holds inputs for {quoted(saved.calculator)}.")
        replaced = [*fields, *(["data"] if "file" in fields else [])]
        fields = unmarked(saved.fields, replaced) | fields
    report = calculator.run(from_fields(calculator.inputs, fields))
    suffix = arguments.output.suffix[1:].lower() if arguments.output else ""
    export = EXPORTS.get(arguments.format or suffix)
    if export is None:
        references = methods_used(report, arguments.open).references
        return write_text(report, arguments.open, references).encode()
    if export.heavy and arguments.output is None and sys.stdout.isatty():
        raise InputError("output", "Name a file for this format, or redirect the output.")
    options = ExportOptions(
        chart=arguments.chart,
        width_mm=arguments.width_mm,
        site=arguments.site.rstrip("/"),
        methods=methods_used,
        html=_write_html,
    )
    return export.write(report, options)


def _write_html(report: Report, methods: MethodsUsed) -> bytes:
    from fourfold.web.single_file import write_html

    return write_html(report, methods, Site())


def _read(path: str) -> Upload:
    progress.report("Reading the file")
    try:
        return Upload(path, sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes())
    except OSError as error:
        raise InputError(None, f"Cannot read {path}: {error.strerror}.") from None


def _deliver(content: bytes, output: Path | None) -> None:
    if output is None:
        # Bytes, since a console's own encoding may lack − and ∞.
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
        return
    try:
        output.write_bytes(content)
    except OSError as error:
        raise InputError("output", f"Cannot write {output}: {error.strerror}.") from None
