"""The routes that every calculator gets: its page, its JSON and its exports."""

from functools import partial

from fastapi import FastAPI

from fourfold.calculator import AnyCalculator
from fourfold.formats.exports import EXPORTS
from fourfold.web.dispatch import Dispatcher


def add_calculator_routes(
    app: FastAPI, dispatcher: Dispatcher, calculator: AnyCalculator, *aliases: str
) -> None:
    """Add plain routes: a form's text needs our own decoding, so FastAPI's would be wasted."""
    paths = dict.fromkeys([f"/{calculator.name}", *aliases], "")
    paths |= {f"/{calculator.name}.{suffix}": suffix for suffix in EXPORTS}
    for path, suffix in paths.items():
        app.add_route(path, partial(dispatcher.respond, calculator, suffix), ["GET", "POST"])
