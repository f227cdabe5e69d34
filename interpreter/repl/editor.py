"""Entries edited with prompt_toolkit."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any

from prompt_toolkit import PromptSession
from prompt_toolkit.application import get_app
from prompt_toolkit.completion import WordCompleter
from prompt_toolkit.document import Document
from prompt_toolkit.enums import DEFAULT_BUFFER
from prompt_toolkit.filters import has_focus
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.formatted_text.utils import split_lines
from prompt_toolkit.input.vt100 import Vt100Input
from prompt_toolkit.key_binding import KeyBindings, KeyPress, KeyPressEvent
from prompt_toolkit.layout.processors import HighlightMatchingBracketProcessor
from prompt_toolkit.lexers import Lexer
from prompt_toolkit.output import ColorDepth
from prompt_toolkit.output.vt100 import Vt100_Output
from prompt_toolkit.styles import Style

from interpreter.data.errors import Exit
from interpreter.data.pretty import has_body
from interpreter.expander.expand import KEYWORDS
from interpreter.loader.cache import xdg_folder
from interpreter.loader.evaluator import Environment
from interpreter.repl import plain, text
from interpreter.repl.history import PrivateHistory
from interpreter.runtime.host import Host
from interpreter.system import signals
from interpreter.system.waiting import look

_STYLE = {
    "comment": "ansibrightblack",
    "string": "ansigreen",
    "literal": "ansicyan",
    "keyword": "ansimagenta bold",
    "matching-bracket.cursor": "bg:default fg:default",
    "matching-bracket.other": "bg:default fg:default reverse",
}
_DERIVED = ("and", "cond", "delay", "delay-force", "quasiquote")
_KEYS_AT_ONCE = 4096


class Editor:
    def __init__(self, environment: Environment, commands: list[str]) -> None:
        self._environment = environment
        self._commands = commands
        state = xdg_folder("XDG_STATE_HOME", "~/.local/state")
        output = Vt100_Output.from_pty(sys.stdout, os.environ.get("TERM"))
        # A late reply to a question about the cursor would be read by the program.
        output.enable_cpr = False
        self._prompt: PromptSession[str] = PromptSession(
            plain.PROMPT,
            multiline=True,
            prompt_continuation=" " * len(plain.PROMPT),
            lexer=_Highlighter(),
            style=Style.from_dict(_STYLE),
            color_depth=ColorDepth.MONOCHROME if os.environ.get("NO_COLOR") else None,
            input_processors=[HighlightMatchingBracketProcessor(chars="()[]")],
            # The pattern is matched backwards from the cursor.
            completer=WordCompleter(self._names, pattern=re.compile(rf"\A{text.WORD}")),
            complete_while_typing=False,
            history=PrivateHistory(os.path.join(state, "history")),
            key_bindings=_key_bindings(),
            enable_suspend=True,
            input=_Keyboard(environment.evaluator.host),
            output=output,
        )

    def _names(self) -> list[str]:
        before = self._prompt.default_buffer.document.text_before_cursor
        if re.fullmatch(rf"\s*,({text.WORD})?", before):
            return self._commands
        return self._environment.evaluator.builder.visible_names(self._environment.top)

    def read_entry(self) -> str:
        plain.fresh_line()
        try:
            return self._prompt.prompt(handle_sigint=False, set_exception_handler=False)
        except (EOFError, OSError):
            raise Exit(0) from None
        except KeyboardInterrupt as interrupt:
            if type(interrupt) is not KeyboardInterrupt:  # A real signal, rather than the key.
                raise
            return ""
        finally:
            signals.reclaim()


class _Keyboard(Vt100Input):
    """Reads no further than the end of the entry: later keys are for the program that it runs."""

    def __init__(self, host: Host) -> None:
        super().__init__(sys.stdin)
        self._host = host

    def raw_mode(self) -> AbstractContextManager[Any]:
        return self._host.editing_mode() or super().raw_mode()

    def read_keys(self) -> list[KeyPress]:
        for _ in range(_KEYS_AT_ONCE):
            if get_app().is_done or self.closed or not look([0]):
                break
            self.vt100_parser.feed(char := self.stdin_reader.read(1))
            if char in ("\r", "\n") and self._buffer:
                break
        keys, self._buffer = self._buffer, []
        return keys


class _Highlighter(Lexer):
    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        fragments: StyleAndTextTuples = []
        previous = ""
        for kind, _, token in text.tokens(document.text):
            is_keyword = token in KEYWORDS or token in _DERIVED or has_body(token)
            style = "keyword" if previous == "open" and is_keyword else kind
            fragments.append((f"class:{style}", token))
            previous = kind
        return list(split_lines(fragments)).__getitem__


def _key_bindings() -> KeyBindings:
    bindings = KeyBindings()
    editing = has_focus(DEFAULT_BUFFER)

    @bindings.add("escape", "enter", filter=editing)
    @bindings.add("escape", "c-j", filter=editing)
    def new_line(event: KeyPressEvent) -> None:
        before = event.current_buffer.document.text_before_cursor
        event.current_buffer.insert_text("\n" + " " * text.indentation(before))

    @bindings.add("enter", filter=editing)
    def enter(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        buffer.complete_state = None
        if text.is_complete(buffer.text):
            buffer.validate_and_handle()
        else:
            new_line(event)

    return bindings
