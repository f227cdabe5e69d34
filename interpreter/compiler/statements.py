"""The flat language between `lower` and `emit`, and the compiled unit that holds it.

It is made of tuples, because it is stored with the code: the runtime cuts the rest of a function
out of it when a frame has to be resumed.

An expression has no effect, so it can be evaluated again. Only the outermost expression of a
`let` or a `return` may be a call, or an inline assignment. The second element of each statement
is a line number that no other has.
"""

from __future__ import annotations

from interpreter.data.types import TYPE_CHECKING, Value

if TYPE_CHECKING:
    from collections.abc import Sequence
    from types import CodeType
    from typing import Literal, TypeAlias

    from interpreter.data.errors import Place

    Fallback: TypeAlias = tuple[str, str, Place | None, bool]
    """The primitive behind a template: its name and owner, the call's place, and `is_test`."""

    Expression: TypeAlias = (
        tuple[Literal["local"], str]
        | tuple[Literal["literal"], int | float | str | Place | None]
        | tuple[Literal["fixed"], str]  # A Python global that is always bound.
        | tuple[Literal["global"], str, str, Place | None]  # Its name and its owner.
        | tuple[Literal["inline"], str, Sequence["Expression"], Fallback | None]
        | tuple[Literal["call"], "Expression", Sequence["Expression"], Place | None]
        | tuple[Literal["tuple"], Sequence["Expression"]]
    )

    Statement: TypeAlias = (
        # Binds no name, one name, or one for each element of a tuple.
        tuple[Literal["let"], int, tuple[str, ...], Expression]
        # Likewise, but it updates the variables of a loop.
        | tuple[Literal["step"], int, tuple[str, ...], Expression]
        # Assigns the global with this key.
        | tuple[Literal["store"], int, str, Expression]
        | tuple[Literal["return"], int, Expression]
        | tuple[Literal["if"], int, Expression, "Block", "Block"]
        # Repeats until it is left.
        | tuple[Literal["loop"], int, "Block"]
        # Leaves so many loops, and starts the next turn of the one around them.
        | tuple[Literal["leave"], int, int]
        | tuple[Literal["define"], int, list["Function"]]
    )

    Block: TypeAlias = list[Statement]

    Function: TypeAlias = tuple[str, int, list[str], str | None, Block]
    """Its name, line, parameters, rest parameter and body."""


TAIL_LINES = 1 << 24
"""Added to the line of a tail call, so that the driver can drop its frame without a look."""


class Unit:
    """A compiled program, library body or `eval` form. Only `constants` is beyond `marshal`."""

    def __init__(
        self,
        name: str,
        code: list[CodeType],
        main: str,
        parts: list[str],
        constants: list[Value],
        uses: list[tuple[str, str]],
        shadows: list[tuple[str, str]],
        blueprint: bytes,
    ) -> None:
        self.name = name
        """Unique, and the file name of all of its code."""
        self.code = code
        """Defines the unit's functions, of which the one called `main` runs it."""
        self.main = main
        self.parts = parts
        """What `main` takes as arguments. Code from `eval` gets its constants and functions this
        way, so that nothing else holds them. Other code finds them in the namespace."""
        self.constants = constants
        self.uses = uses
        """The name and owner of each top-level variable that it needs. A symbol's owner is `'`."""
        self.shadows = shadows
        """Pairs of keys: the first variable starts out with the value of the second."""
        self.blueprint = blueprint
        """The marshalled statements and line table, for resuming frames."""


def global_key(name: str, owner: str) -> str:
    """A top-level variable's name in the one Python namespace that all compiled code shares."""
    return f"{name} {owner}"


def inline(template: str, *operands: Expression) -> Expression:
    """One that has no primitive behind it."""
    return "inline", template, operands, None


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
                    bound.update(name for name, _, _, _, _ in functions)
                    for _, _, parameters, rest, body in functions:
                        bound.update(parameters, [rest or ""])
                        visit(body)
                case (
                    ("step", _, _, expression)
                    | ("store", _, _, expression)
                    | ("return", _, expression)
                ):
                    read(expression)

    visit(block)
    return list(free)
