"""No report shows a password."""

import pytest
from support import failure, result

from interpreter.data import secrets

SECRET = r'(define secret (string-append "Zq\\8" "\"Xé7Kw"))'
PIECES = ["Zq", "Xé", "7Kw", "90 113", "75 119"]


@pytest.fixture(autouse=True)
def known(monkeypatch):
    monkeypatch.setattr(secrets, "known", set())
    secrets.keep('Zq\\8"Xé7Kw')


@pytest.mark.parametrize(
    "source",
    [
        "(+ 1 secret)",
        "(raise secret)",
        '(error "refused:" (list 1 (vector secret)))',
        '(error (string-append "refused: " secret "."))',
        '(error (format "refused: ~s" secret))',
        "(car (string->utf8 secret))",
        "(car (string->symbol secret))",
        "(car (regexp secret))",
        "(car (regexp-search '(* any) secret))",
        "(car (string-append (make-string 195 #\\.) secret (make-string 9 #\\.)))",
        "(car (substring secret 0 7))",
        "(car (substring secret 4 9))",
        '(car (string-append (substring secret 5 10) " and more"))',
        "(open-input-file secret)",
        '(expect (open-input-string "") 1 (secret))',
        '(expect (open-input-string secret) 1 ("never"))',
    ],
)
def test_errors(source):
    message = failure(SECRET + source)
    assert "***" in message or "42 42 42" in message
    assert not [piece for piece in PIECES if piece in message]


@pytest.mark.parametrize("consumed", range(1, 11))
def test_the_rest_of_a_password_that_was_read_in_part(terminal, consumed):
    terminal.stty("raw")
    terminal.type('Zq\\8"Xé7Kw denied'.encode())
    message = terminal.failure(f'(read-bytevector {consumed} port) (expect port 0 ("never"))')
    assert message.endswith(f'"{"*" * (11 - consumed)} denied"')


def test_a_printed_error_object_hides_what_its_fields_keep():
    source = """(define e (guard (e (#t e)) (error "refused:" secret)))
        (list (format "~a" (list e)) (equal? (error-object-irritants e) (list secret)))"""
    assert result(SECRET + source) == '("(#<error refused: ***********>)" #t)'


def test_a_failed_test():
    source = """(parameterize ((current-output-port (open-output-string)))
        (test-with-runner (test-runner-tap) (test-begin "a") (test-equal "b" secret) (test-end))
        (get-output-string (current-output-port)))"""
    assert r"actual:   \"************\"" in result(SECRET + source)


def test_other_text_stays():
    assert failure('(error "no:" "w and Zq" "" #u8())') == 'no: "w and Zq" "" #u8()'


def test_the_report_and_its_source_line(terminal):
    terminal.run('\n(+ (read-password "Word: ") "hunter2")')
    terminal.expect("Word: ")
    terminal.press("hunter2\r")
    assert terminal.finish() == 70
    assert terminal.output.count(b'"*******"') == 2
    assert b"hunter" not in terminal.output
