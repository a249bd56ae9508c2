"""Weigh the words of each axis: which is the reference standard, and is that beyond doubt?"""

import re
from dataclasses import dataclass, replace

from fourfold.tables import vocabulary
from fourfold.tables.polarity import differing, is_polar, polarity
from fourfold.tables.printed.crosstab import TableAxis
from fourfold.tables.vocabulary import words_of

# How much a word says about its axis.
_SAID, _STRONG, _CLEAR, _FAIR, _WEAK = 6, 4, 3, 2, 1
_RESULT_WORDS = frozenset({"+", "pos", "positive", "abnormal", "detected", "reactive"})
_STATE_WORDS = frozenset({"present", "yes", "with"})
_VAGUE = frozenset({"diagnosis", "status", "class", "label", "group", "dx", "diagnose"})
_PLAIN_REFERENCE = (
    vocabulary.STATUS
    | vocabulary.DEFINITIVE
    | vocabulary.CONDITION
    | {"method", "culture"}
    | _VAGUE
)
_PLAIN_TEST = vocabulary.METHOD | vocabulary.IMAGING | {"method", "as", "by"}
_STANDARD = r"(?:the )?(?:gold|reference|criterion)\b"
_SAYS_WHICH = re.compile(
    rf"\b(\w{{1,30}}) (?:as|was|is|were|served as|(?:was )?used as) {_STANDARD}"
    r"|\b(?:(?<!antibodies )(?<!antibody )(?<!\bIg. )against"
    r"|(?:gold|reference) standard(?::| was| is)) (?:the )?(\w+)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class SideEvidence:
    """How strongly an axis looks like the reference, and like the test. `lean` breaks a tie.

    An axis `is_a_bare_negation` if only its X and No X speak for it, as they might for a sign.
    """

    reference: int
    test: int
    lean: int
    is_a_bare_negation: bool
    is_imaging: bool
    # Its words speak for both.
    is_torn: bool


def reference_in_rows(rows: TableAxis, columns: TableAxis, text: str) -> tuple[bool, bool]:
    """The likelier reading, and whether the words leave no fair doubt of it.

    `text` is all that was pasted, where a caption or a footnote may name the reference.
    """
    shared = _label_words(rows) & _label_words(columns)
    first, second = _evidence(rows, shared), _evidence(columns, shared)
    named = _named_as_reference(text) - shared
    by_rows, by_columns = (named & (_names(a) | set(words_of(a.title))) for a in (rows, columns))
    if by_rows and not by_columns and first.test < _SAID:
        first = replace(first, reference=_SAID, test=0)
    elif by_columns and not by_rows and second.test < _SAID:
        second = replace(second, reference=_SAID, test=0)
    margin = first.reference - first.test - second.reference + second.test
    in_rows = (margin, first.lean - second.lean) > (0, 0)
    (reference, test), axes = (first, second), (rows, columns)
    if not in_rows:
        reference, test = test, reference
    # A title in the corner may name either axis, unless the other has a name of its own.
    is_placed = not any(
        one.loose and not (other.title or _names(other) or _names(one))
        for one, other in (axes, axes[::-1])
    )
    # PCR or culture is the test in some studies, and tests usually stand in the rows.
    may_be_the_test = in_rows and first.reference == _CLEAR and second.test <= _WEAK
    has_a_rival = may_be_the_test and bool(_names(columns) | set(words_of(columns.title)))
    return in_rows, is_placed and not has_a_rival and _is_clear(reference, test)


def _named_as_reference(text: str) -> set[str]:
    names = (name for found in _SAYS_WHICH.findall(text) for name in found)
    return {word for name in names for word in words_of(name)} - vocabulary.TEST_WORD


def _is_clear(reference: SideEvidence, test: SideEvidence) -> bool:
    if _SAID in (reference.reference, test.test):
        # One line of spaces may hold both titles, as in "Index test Histology".
        is_one_sided = any(
            one.is_torn and max(other.reference, other.test) < _CLEAR
            for one, other in ((reference, test), (test, reference))
        )
        return _SAID not in (reference.test, test.reference) and not is_one_sided
    if max(reference.test, test.reference) > _WEAK:
        # Only a near certainty outweighs a word against it, as histology does a malignant scan.
        return min(reference.reference, test.test + 2) >= _STRONG > test.reference > reference.test
    if reference.is_a_bare_negation and test.is_imaging:
        return False
    # A dipstick is positive or negative, and what it is compared with is present or absent.
    if test.test >= _FAIR and not test.is_imaging and test.lean < 0 < reference.lean:
        return True
    is_enough = reference.reference + test.test >= _CLEAR
    return is_enough and (reference.reference >= _FAIR or test.test >= _CLEAR)


def _label_words(axis: TableAxis) -> set[str]:
    return {word for label in axis.labels for word in words_of(label)}


def _names(axis: TableAxis) -> set[str]:
    """The words of its labels that say more than positive or negative."""
    plain = (vocabulary.POSITIVE | vocabulary.NEGATIVE | vocabulary.NEGATORS) - vocabulary.STATUS
    return {word for word in _label_words(axis) - plain if not word[-1].isdigit()}


def _evidence(axis: TableAxis, shared: set[str]) -> SideEvidence:
    """Words that label both axes, as "malignant" may, say nothing of either."""
    labels, title = _label_words(axis) - shared, set(words_of(axis.title))
    loose = set(words_of(axis.loose))
    named = title | _stem(axis) - shared
    reference = max(_as_reference(labels | title, named), min(_CLEAR, _as_reference(loose, loose)))
    test = max(_as_test(labels | title, _names(axis) | title), min(_CLEAR, _as_test(loose, loose)))
    if reference == _FAIR and named and not _as_reference(named | loose, named):
        # Under another name, as in "Touch imprint: malignant", a condition may be a test's verdict.
        reference = _WEAK
    found = polarity(*axis.labels)
    basis = found.basis if found else None
    is_bare = False
    if basis == "negation" and _names(axis) - shared and not test:
        is_bare = not reference
        reference = max(reference, _CLEAR if reference else _FAIR)
    if (
        test < _FAIR
        and not reference
        and (basis == "scale" or (_label_words(axis) | title) & _RESULT_WORDS)
    ):
        test = _FAIR if basis == "scale" else _WEAK
    is_torn = min(reference, test) > _WEAK
    if _SAID in (reference, test) and reference != test:
        reference, test = (reference, 0) if reference > test else (0, test)
    elif test == _WEAK and reference >= _CLEAR:
        # "PCR result" is the reference.
        test = 0
    words = labels | title | loose
    lean = bool(words & _STATE_WORDS) - bool(words & _RESULT_WORDS)
    return SideEvidence(reference, test, lean, is_bare, bool(words & vocabulary.IMAGING), is_torn)


def _stem(axis: TableAxis) -> set[str]:
    words = [words_of(label) for label in axis.labels]
    return set(words[0]) - set(differing(words)[0])


def _says_its_role(words: set[str], role: frozenset[str], plain: frozenset[str]) -> bool:
    """A word that may be part of a name counts only among words that fit the role."""
    said = words & role
    if said - vocabulary.LOOSE_ROLE or len(said) > 1 or {"index", "test"} <= words & (role | plain):
        return bool(said)
    rest = words - role - plain - vocabulary.TEST_WORD
    return bool(said) and all(is_polar(word) or word.isdecimal() for word in rest)


def _as_reference(words: set[str], named: set[str]) -> int:
    """`named` are the words of its title, and those that both its labels have."""
    if _says_its_role(words, vocabulary.REFERENCE_ROLE, _PLAIN_REFERENCE) or "true" in named:
        return _SAID
    if words & (vocabulary.STATUS | vocabulary.DEFINITIVE) or named == {"d"}:
        return _STRONG
    if words & vocabulary.USUAL_REFERENCE:
        return _CLEAR
    if any(map(vocabulary.is_condition, words)) or {"clinical", "diagnosis"} <= words:
        return _FAIR
    return _WEAK if words & _VAGUE else 0


def _as_test(words: set[str], names: set[str]) -> int:
    if _says_its_role(words, vocabulary.TEST_ROLE, _PLAIN_TEST):
        return _SAID
    if names and names - {"result", "results", "outcome"} in ({"test"}, {"t"}):
        return _CLEAR
    if words & vocabulary.METHOD or any(map(vocabulary.is_finding, words)):
        return _FAIR
    return _WEAK if words & (vocabulary.TEST_WORD | vocabulary.IMAGING) else 0
