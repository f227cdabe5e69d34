"""One line, edited with prompt_toolkit on ports.

The terminal's mode, bracketed paste and the signals stay ours, so that they are put right on every
way out as they are anywhere else. A primitive cannot call Scheme, so Tab ends the editing, and the
caller takes it up again with the candidates.
"""

from __future__ import annotations

import asyncio
import os
import selectors
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from functools import lru_cache, partial
from types import SimpleNamespace
from typing import Any

from prompt_toolkit import PromptSession
from prompt_toolkit.application import Application, get_app
from prompt_toolkit.buffer import Buffer, CompletionState
from prompt_toolkit.completion import Completion, DummyCompleter
from prompt_toolkit.data_structures import Size
from prompt_toolkit.document import Document
from prompt_toolkit.enums import DEFAULT_BUFFER
from prompt_toolkit.filters import has_completions, has_focus
from prompt_toolkit.formatted_text import ANSI
from prompt_toolkit.history import InMemoryHistory
from prompt_toolkit.input import Input as KeyInput
from prompt_toolkit.input.vt100_parser import Vt100Parser
from prompt_toolkit.key_binding import KeyBindings, KeyPress, KeyPressEvent
from prompt_toolkit.output import ColorDepth
from prompt_toolkit.output.vt100 import Vt100_Output

from interpreter.ports.input import Input
from interpreter.ports.matchers import LONGEST_CHAR, Unit
from interpreter.ports.port import Port
from interpreter.primitives.r7rs.output import flush_output_port, put
from interpreter.repl.history import PrivateHistory
from interpreter.system.waiting import Deadline, wait
from srfi205.primitives.arguments import fd_of
from srfi205.primitives.ttyscheme.terminal.display import screen_size
from srfi205.screen import redraws
from srfi205.terminal import guard, scopes
from srfi205.terminal.platform import device_of

_KEYS_AT_ONCE = 4096
_CHAR, _NEXT_CHAR = Unit(is_binary=False, peeks=False), Unit(is_binary=False, peeks=True)
_HIDE_CURSOR = b"\x1b[?25l"
_BINDINGS = KeyBindings()


class LineEditor:
    def __init__(
        self, reader: Input, screen: Port, prompt: str, initial: str, history: str | list[str]
    ) -> None:
        """The history is the name of a file, or the earlier lines."""
        self._reader, self._screen = reader, screen
        self._prompt = ANSI(prompt)
        self._document = Document(initial)
        self._history = (
            PrivateHistory(history) if isinstance(history, str) else InMemoryHistory(history)
        )

    def edit(self, candidates: list[str]) -> str | list[str] | None:
        """The line, None at an end of file, or after Tab, a list of the text before the cursor."""
        session = _session(self._reader, self._screen)
        session.app.erase_when_done = False
        session.default_buffer.history = self._history
        editing = session.prompt_async(
            self._prompt,
            default=self._document,
            pre_run=lambda: _complete(session.default_buffer, candidates),
            handle_sigint=False,
            set_exception_handler=False,
        )
        try:
            with (
                asyncio.Runner(loop_factory=_Loop) as runner,
                _redrawing(session.app, runner.get_loop(), self._screen),
            ):
                runner.get_loop().set_exception_handler(partial(_fail, session.app))
                outcome = runner.run(editing)
        except EOFError:
            return None
        except BaseException:
            _session.cache_clear()  # It was cut short, so its state is unknown.
            raise
        finally:
            editing.close()
            redraws.disturb()
            _hide_cursor_again(self._screen)
        if isinstance(outcome, Document):
            self._document = outcome
            return [outcome.text_before_cursor]
        return outcome


@lru_cache(maxsize=1)
def _session(reader: Input, screen: Port) -> PromptSession[str | Document]:
    """Serves one line after another, since prompt_toolkit never frees all of a session."""
    session: PromptSession[str | Document] = PromptSession(
        completer=DummyCompleter(),  # Without one, no room is made for the menu.
        complete_while_typing=False,
        key_bindings=_BINDINGS,
        color_depth=ColorDepth.MONOCHROME if os.environ.get("NO_COLOR") else None,
        input=_Keyboard(reader),
        output=_Display(screen),
    )
    session.app.terminal_size_polling_interval = None
    return session


@_BINDINGS.add("tab", filter=has_focus(DEFAULT_BUFFER) & ~has_completions)
def _ask_for_candidates(event: KeyPressEvent) -> None:
    event.app.erase_when_done = True
    event.app.exit(result=event.current_buffer.document)


@_BINDINGS.add("c-c")  # It is a key only where some other key interrupts.
def _start_again(event: KeyPressEvent) -> None:
    event.current_buffer.reset()


def _complete(buffer: Buffer, candidates: list[str]) -> None:
    """Adds what the candidates for the word have in common. If that is nothing, lists them."""
    word = buffer.document.text_before_cursor.rpartition(" ")[2]
    fitting = [each for each in dict.fromkeys(candidates) if each.startswith(word)]
    if addition := os.path.commonprefix(fitting)[len(word) :]:  # noqa: RUF071
        buffer.insert_text(addition)
    elif len(fitting) > 1:
        menu = [Completion(each, -len(word)) for each in fitting]
        buffer.complete_state = CompletionState(buffer.document, menu)


@contextmanager
def _redrawing(
    app: Application[Any], loop: asyncio.AbstractEventLoop, port: Port
) -> Iterator[None]:
    def redraw(forget: Callable[[], None]) -> None:
        if app.is_running and not app.is_done:
            scopes.await_foreground(fd_of(port))
            forget()
            app.invalidate()

    resized = partial(loop.call_soon_threadsafe, redraw, app.renderer.erase)
    # The shell has written since a stop, so there is nothing to erase.
    continued = partial(loop.call_soon_threadsafe, redraw, app.renderer.reset)
    redraws.watch()
    redraws.on_resize.append(resized)
    guard.on_continue.append(continued)
    try:
        yield
    finally:
        redraws.on_resize.remove(resized)
        guard.on_continue.remove(continued)


def _fail(app: Application[Any], _: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
    """Passes on a failure, such as a hang-up, that asyncio would only print."""
    if app.future and not app.future.done() and "exception" in context:
        app.exit(exception=context["exception"])


def _hide_cursor_again(screen: Port) -> None:
    with suppress(OSError):
        for scope in scopes.screens_on(device_of(fd_of(screen))):
            if scope.on == _HIDE_CURSOR:
                scope.apply()


class _Selector(selectors.SelectSelector):
    """Has asyncio wait as all else does."""

    def select(self, timeout: float | None = None) -> list[tuple[selectors.SelectorKey, int]]:
        loop = asyncio._get_running_loop()
        try:
            asyncio._set_running_loop(None)  # Another task may start a loop meanwhile.
            ready = wait([key.fd for key in self.get_map().values()], (), Deadline(timeout))
        finally:
            asyncio._set_running_loop(loop)
        return [(self.get_key(fd), selectors.EVENT_READ) for fd in ready]


class _Loop(asyncio.SelectorEventLoop):
    """Leaves signals alone. asyncio would replace our wake-up pipe and our handler for resizes."""

    def __init__(self) -> None:
        super().__init__(_Selector())

    def add_signal_handler(self, *_: Any) -> None:  # type: ignore[override]
        return

    def remove_signal_handler(self, sig: int) -> bool:
        return False


class _Keyboard(KeyInput):
    """Starts with what the port holds, and reads no further than the key that ends the line."""

    closed = False

    def __init__(self, reader: Input) -> None:
        assert reader.source
        self._reader, self._source = reader, reader.source
        self._keys: list[KeyPress] = []
        self._parser = Vt100Parser(self._keys.append)

    def read_keys(self) -> list[KeyPress]:
        for _ in range(_KEYS_AT_ONCE):
            if get_app().is_done or not self._reader.is_ready(_NEXT_CHAR, LONGEST_CHAR):
                break
            if (char := self._reader.read(_CHAR)) is None:
                self.closed = True
                break
            self._parser.feed(char)
            if char < " " and self._keys:  # Only a control character can end the editing.
                break
        return self._taken()

    def flush_keys(self) -> list[KeyPress]:
        self._parser.flush()
        return self._taken()

    def _taken(self) -> list[KeyPress]:
        keys, self._keys[:] = self._keys[:], []
        return keys

    @contextmanager
    def attach(self, input_ready_callback: Callable[[], None]) -> Iterator[None]:
        loop, app = asyncio.get_running_loop(), get_app()
        self.closed = False  # A terminal can be read again after an end of file.

        def read() -> None:
            if app.is_running and not app.is_done:
                input_ready_callback()
                if not app.is_done and self._reader.is_ready(_NEXT_CHAR, LONGEST_CHAR):
                    loop.call_soon(read)

        loop.add_reader(self.fileno(), read)
        loop.call_later(0, read)  # That is after the history has loaded.
        try:
            yield
        finally:
            loop.remove_reader(self.fileno())

    def fileno(self) -> int:
        return self._source.fd

    def typeahead_hash(self) -> str:
        return f"port-{self.fileno()}"

    def raw_mode(self) -> AbstractContextManager[None]:
        return nullcontext()

    cooked_mode = detach = raw_mode


class _Display(Vt100_Output):
    def __init__(self, port: Port) -> None:
        # As much of a text file as prompt_toolkit needs.
        writer: Any = SimpleNamespace(
            write=lambda text: put(text, port), flush=lambda: flush_output_port(port)
        )
        # A late reply to a question about the cursor would be read by the program.
        super().__init__(
            writer, lambda: Size(*screen_size(port)), os.environ.get("TERM"), enable_cpr=False
        )

    def enable_bracketed_paste(self) -> None:
        """A scope turns it on and off."""

    disable_bracketed_paste = enable_bracketed_paste
