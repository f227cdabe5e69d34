"""Environments and evaluation (R7RS 6.12)."""

from __future__ import annotations

from interpreter.data.errors import expected
from interpreter.data.types import Procedure, Value, make_list, symbol
from interpreter.loader.evaluator import Environment, Evaluator
from interpreter.primitives.arguments import instances
from interpreter.primitives.declare import primitive

_R5RS_KEYWORDS = """... => _ and begin case cond define define-syntax delay do else if lambda let
    let* let-syntax letrec letrec-syntax or quasiquote quote set! syntax-rules unquote
    unquote-splicing"""

instances("Environment", "an environment", {Environment})


@primitive("environment")
def environment(evaluator: Evaluator, *import_sets: Value) -> Environment:
    """A new environment that has only these imports."""
    made = evaluator.environment(sees_defaults=False)
    evaluator.builder.add_imports(made.top, import_sets)
    return made


def _fifth_report(version: int) -> Value:
    if version != 5:
        raise expected("version 5", version)
    return make_list([symbol("scheme"), symbol("r5rs")])


@primitive("scheme-report-environment")
def scheme_report_environment(evaluator: Evaluator, version: int) -> Environment:
    """A new environment with the bindings of R5RS. The version must be 5."""
    return environment(evaluator, _fifth_report(version))


@primitive("null-environment")
def null_environment(evaluator: Evaluator, version: int) -> Environment:
    """A new environment with only the keywords of R5RS. The version must be 5."""
    keywords = map(symbol, _R5RS_KEYWORDS.split())
    return environment(evaluator, make_list([symbol("only"), _fifth_report(version), *keywords]))


@primitive("interaction-environment")
def interaction_environment(evaluator: Evaluator) -> Environment:
    """The environment of the running script, or of the REPL."""
    return evaluator.interaction_environment()


@primitive("%eval")
def compile_form(form: Value, environment: Environment) -> Procedure:
    return environment.compile([form])


@primitive("%load")
def read_source(evaluator: Evaluator, path: str) -> list[Value]:
    return evaluator.builder.include(path, None, fold_case=False)
