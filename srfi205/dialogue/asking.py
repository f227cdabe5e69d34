"""Telling a typed line's answer from its echo, and from the prompt that follows."""

from __future__ import annotations

import re
from typing import Literal

from interpreter.ports.input import ENDED, SILENT, Ending, Found, Input, Matcher, has_ended
from interpreter.system.waiting import NEVER
from srfi205.dialogue.plain import plain_text
from srfi205.dialogue.plain_search import View
from srfi205.dialogue.search import Search
from srfi205.headless.parser import Command

SILENCE = 0.2
"""For how many seconds nothing must follow a match that may be only a part of the answer."""

_NEWLINE = Command("\n")
_UNSEEN = re.compile(r"[\x00-\x20\x7f\ufffd]+")
_EDITS = {"\b", *(f"CSI {letter}" for letter in "@ABCDGKP")}
_SPACES_ONLY, _BLANKS_ONLY = re.compile(rb" *\Z"), re.compile(rb"\s*\Z")


class _Echo:
    """Line editors wrap, scroll and redraw for a width that we do not know. So this looks at the
    characters that were printed, and not at where they went."""

    def __init__(self, line: str) -> None:
        self.typed, self.printed = _UNSEEN.sub("", line), ""
        self._previous = ""
        self._is_edited = self._may_redraw = False

    def take(self, item: str | Command) -> bool | None:
        """True if the echo ends with this, and False if there is none. None until that is known."""
        name = "text" if isinstance(item, str) else item.name
        if name not in _EDITS and name not in ("text", "\r", "\n"):
            return None
        previous, self._previous = self._previous, name
        if isinstance(item, str):
            self._may_redraw |= previous == "\r"
            self._is_edited |= previous == "\r" and (bool(self.printed) or item[0] == "<")
            self.printed += _UNSEEN.sub("", item)
        self._is_edited |= name in _EDITS
        # An editor moves down with LF alone.
        ends_line = {previous, name} == {"\r", "\n"} or (name == "\n" and not self._is_edited)
        if (ends_line or name == "\n") and self._is_whole(ends_line):
            return True
        may_go_on = not ends_line and (self._is_edited or self._may_redraw)
        return None if may_go_on or self.typed.startswith(self.printed) else False

    def _is_whole(self, ends_line: bool) -> bool:
        typed, printed = self.typed, self.printed
        if printed == typed or not (self._is_edited and ends_line):
            return printed == typed
        _, scrolled, tail = printed.rpartition("<")  # Readline's way, on a dumb terminal.
        rest = iter(printed)
        is_redrawn = printed[-1:] == typed[-1:] and all(char in rest for char in typed)
        return is_redrawn or (bool(scrolled and tail) and typed.endswith(tail))


class Answer(View, Matcher):
    """Gives the answer, and all the bytes before the prompt. It is made before the line is sent."""

    limit, leaves_end = Search.limit, True

    def __init__(self, reader: Input, line: str, prompt: Search, before: bytes) -> None:
        super().__init__(prompt, reader.place + reader.held)
        # What came earlier is no part of the answer, but may end in half of an escape sequence.
        list(self.parser.feed(bytes(reader.buffer[reader.position :].rpartition(b"\n")[2])))
        self._echo: _Echo | None = _Echo(line)
        self._line = line.rstrip("\r\n").encode(errors="replace")
        self._has_echoed, self._awaits_enter = False, True
        self._leads = [b"", plain_text(before.rpartition(b"\n")[2]).encode()]
        """What a sure prompt has before it on its line: nothing, or the same as the last time."""
        if self._has_prompt(self._line):  # Then the line may well print it.
            self._leads = []

    def _has_prompt(self, text: bytes | bytearray) -> bool:
        return bool(self.search.match(Input(None, bytes(text)), 0, ENDED))

    def clear(self) -> None:
        super().clear()
        self.page.take(_NEWLINE)  # The echo's, with which a prompt may start.
        self._latest: tuple[int, int] | None = None

    def take(self, item: str | Command) -> None:
        self.page.take(item)
        if self._has_echoed:
            return
        ends_echo = self._echo.take(item) if self._echo else False
        self._has_echoed = bool(ends_echo) or (item == _NEWLINE and self._echoes_late())
        if self._has_echoed or ends_echo is False:
            self._echo = None
        if self._has_echoed or (self._awaits_enter and self.page.text == b"\n\n"):
            self._awaits_enter = False  # Some devices echo only that.
            self.clear()

    def _echoes_late(self) -> bool:
        """Whether the last line is a prompt that was still on its way, and then the echo."""
        text, size = self.page.text, len(self._line) + 1
        is_echo = size > 1 and text.endswith(self._line + b"\n")
        return is_echo and self._has_prompt(text[text.rfind(b"\n", 0, -1) : -size])

    def match(self, reader: Input, seen: int, ending: Ending) -> Found:
        self.place = max(self.place, reader.place)  # Another task may have discarded the input.
        intact = self.advance(reader, len(reader.buffer))
        text, is_over = self.page.text, has_ended(ending)
        if self._latest and intact < self._latest[1]:  # It has been overwritten.
            self._latest = None
            self.search_from(max(0, text.rfind(b"\n", 0, intact)))
        while found := self.find(reader, is_over):
            start, stop = found[:2]
            if stop > max(start, 1):
                self._latest = start, stop
                if not self._echo and text[stop - 1] == ord("\n"):  # The first such line counts.
                    return self._result(reader, start, stop)
            if start == len(text):
                break
            self.search_from(max(stop, start + 1))
        verdict = self._judge(*self._latest) if self._latest else "no"
        self.pause = (reader.deadline or NEVER).within(SILENCE) if verdict == "maybe" else None
        if verdict == "yes" or (verdict == "maybe" and (ending is SILENT or is_over)):
            return self._latest and self._result(reader, *self._latest)
        return None

    def _judge(self, start: int, stop: int) -> Literal["yes", "no", "maybe"]:
        """Whether a match is the prompt, and not just a part of the echo or the answer."""
        text = self.page.text
        lead = text[text.rfind(b"\n", 0, start + 1) + 1 : start]
        ends_in_space = text[stop - 1] == ord(" ")  # Then the cursor would be waiting there.
        is_last = (_SPACES_ONLY if ends_in_space else _BLANKS_ONLY).match(text, stop)
        if echo := self._echo:
            is_in_echo = lead and echo.typed.startswith(echo.printed[: len(lead) // 2 + 1])
            return "maybe" if is_last and not is_in_echo else "no"
        if lead in self._leads:
            may_be_late = start <= 1 and not self._has_echoed
            return "yes" if is_last and not may_be_late else "maybe"
        return "maybe" if is_last or not ends_in_space else "no"

    def _result(self, reader: Input, start: int, stop: int) -> Found:
        first, last = self.span(reader, start, stop)
        # One newline goes: the prompt's own if it starts with one, or else the last line's.
        end = start + 1 if self.page.text[start] == ord("\n") else start
        answer = self.page.text[1:end].removesuffix(b"\n").decode(errors="replace")
        return last, (answer, reader.buffer[reader.position : first])
