"""The flat language between `lower` and `emit`.

It is made of tuples, because it is stored with the code: the runtime cuts the rest of a function
out of it when a frame has to be resumed.

An expression has no effect, so it can be evaluated again. Only the outermost expression of a
`let` or a `return` may be a call, or an inline assignment.

    ("local", name)
    ("literal", number)
    ("fixed", name)                            a Python global that is always bound
    ("global", name, owner, place)
    ("inline", template, operands, fallback)   fallback: None or (name, owner, place, is_test)
    ("call", operator, operands, place)
    ("tuple", expressions)

Each statement has a line number that no other has.

    ("let", line, names, expression)           binds no name, one, or the elements of a tuple
    ("step", line, names, expression)          likewise, but updates the variables of a loop
    ("store", line, key, expression)           assigns a global
    ("return", line, expression)
    ("if", line, test, block, block)
    ("loop", line, block)                      repeats until it is left
    ("leave", line, count)                     leaves so many loops; 0 starts the next turn
    ("define", line, functions)                function: (name, line, parameters, rest, block)
"""

from __future__ import annotations

from interpreter.data.types import Value

Expression = tuple[Value, ...]
Statement = tuple[Value, ...]
Function = tuple[Value, ...]
Block = list[Statement]

_PUNCTUATION = dict.fromkeys(b"()[],.-~", " ")
_counts: dict[str, list[int]] = {}


def global_key(name: str, owner: str) -> str:
    """A top-level variable's name in the one Python namespace that all compiled code shares."""
    return f"{name} {owner}"


def operand_counts(template: str) -> list[int]:
    """How often an inline template mentions each of its operands. `slow` mentions them all."""
    if template not in _counts:
        words = template.translate(_PUNCTUATION).split()
        last = max((word for word in words if word in ("a", "b", "c", "d", "e")), default="")
        _counts[template] = [words.count(x) + ("slow" in words) for x in "abcde" if x <= last]
    return _counts[template]


def free_variables(block: Block) -> list[str]:
    """The local variables that a block reads and does not bind."""
    free: dict[str, None] = {}
    bound: set[str] = set()

    def read(expression: Expression) -> None:
        match expression:
            case "local", name:
                if name not in bound:
                    free[name] = None
            case ("inline", _, parts, _) | ("tuple", parts):
                for part in parts:
                    read(part)
            case "call", operator, parts, _:
                for part in (operator, *parts):
                    read(part)

    def visit(block: Block) -> None:
        for statement in block:
            match statement:
                case "let", _, names, expression:
                    read(expression)
                    bound.update(names)
                case "if", _, test, consequent, alternative:
                    read(test)
                    visit(consequent)
                    visit(alternative)
                case "loop", _, body:
                    visit(body)
                case "define", _, functions:
                    bound.update(function[0] for function in functions)
                    for _, _, parameters, rest, body in functions:
                        bound.update(parameters, [rest])
                        visit(body)
                case "step" | "store" | "return", *_, expression:
                    read(expression)

    visit(block)
    return list(free)
