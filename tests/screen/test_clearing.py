"""What clearing, and drawing afresh, leave on the screen."""

import pytest


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("(clear-screen)", "*"),
        ("(clear-line)", "abcd\n*\nijkl"),
        ("(clear-to-end-of-line)", "abcd\ne*\nijkl"),
        ("(clear-to-end-of-screen)", "abcd\ne*"),
    ],
)
def test_clearing(terminal, source, text):
    terminal.run(f'(display "abcd\\nefgh\\nijkl") (cursor-to 1 1) {source} (display "*")')
    assert (terminal.finish(), terminal.text()) == (0, text)


def test_an_invalidated_screen_is_drawn_over_what_else_was_written(terminal):
    terminal.run("""(with-screen (lambda (screen)
        (draw-screen! screen '("one")) (cursor-to 0 0) (display "stray text")
        (invalidate-screen! screen) (draw-screen! screen '("one" "two")) (read-char)))""")
    terminal.shows("two")
    assert terminal.text() == "one\ntwo"


def test_a_childs_output_is_drawn_over_though_its_errors_go_elsewhere(terminal):
    terminal.run("""(with-screen (lambda (screen)
        (draw-screen! screen '("one")) (cursor-to 0 0)
        (run-program '("printf" "stray text") port (current-output-port) (open-output-string))
        (draw-screen! screen '("one" "two")) (read-char)))""")
    terminal.shows("two")
    assert terminal.text() == "one\ntwo"
