"""The names of a test and its condition: as fields, in sentences, and in a link."""

from fourfold.document.phrases import capitalised
from fourfold.inputs.fields import LONGEST_NAME, Name, optional
from fourfold.inputs.model import Inputs

NAME_FIELDS = ("test_name", "condition_name")


class WithConditionName(Inputs):
    condition_name: Name | None = optional("Name of the condition", "Used in the sentences.")

    @property
    def the_condition(self) -> str:
        return self.condition_name or "the condition"


class _WithTestName(Inputs):
    test_name: Name | None = optional("Name of the test", "Used in the sentences.")


class WithNames(WithConditionName, _WithTestName):
    @property
    def the_test(self) -> str:
        return self.test_name or "the test"

    @property
    def with_and_for(self) -> str:
        """What follows "tested": " with D-dimer for embolism", as far as they are named."""
        return mention("with", self.test_name) + mention("for", self.condition_name)


def mention(words: str, name: str | None) -> str:
    """A phrase to add to a sentence, which is whole without it."""
    return f" {words} {name}" if name else ""


def opening(name: str) -> str:
    """A name at the start of a sentence. One such as pH keeps its case."""
    return capitalised(name) if name.startswith("the ") else name


def qualified(name: str, detail: str) -> str:
    """Name a test that is made from another, within the limit of a name."""
    detail = _cut(detail, LONGEST_NAME // 2)
    return f"{_cut(name, LONGEST_NAME - len(detail) - 1)} {detail}"


def _cut(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"
