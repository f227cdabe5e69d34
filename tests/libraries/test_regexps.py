"""SRFI 115."""

import random
import signal
import sys
from pathlib import Path

import pytest
from support import evaluator, failure, result

from interpreter.primitives.srfi.regexps import RegexpMatch, submatch, to_regexp

# An SRE, a text, and the first match with its submatches.
SEARCHES = [
    ('(: ($ (+ num)) "." (? ($ alpha)))', "v12.", '("12." "12" #f)'),
    ('(seq (= 2 "a") (>= 2 "b") (** 1 2 "c"))', "aaabbbccc", '("aabbbcc")'),
    ('(: "<" (*? any) ">" (?? "a") (**? 1 3 alpha))', "<\n>ab>c", r'("<\n>a")'),
    ('(or "OK" "OKAY")', "OKAY", '("OKAY")'),
    ('(: "a" (or "bc" (+ num)) "d")', "a1d", '("a1d")'),
    ("(or)", "a", "#f"),
    ("(:)", "a", '("")'),
    ('(+ (- (/ "az" #\\0 #\\9) ("aeiou")))', "axy1e", '("xy1")'),
    ('(+ (& alnum (~ upper (char-set "1"))))', "A1b2C", '("b2")'),
    ("(+ nonl)", "ab\rc", '("ab")'),
    ("(+ alpha)", "1λéж\U0001d400!", '("λéж\U0001d400")'),
    ("(w/ascii (+ alpha))", "éte", '("te")'),
    ('(w/ascii (~ "a"))', "aéb", '("b")'),
    ("(+ control)", "a\x7f\u200b\ue000b", r'("\x7f;\x200b;\xe000;")'),
    ('(w/nocase "ok" (w/case "Go"))', "OKGO OKGo", '("OKGo")'),
    ('(w/nocase "σς")', "ΣΣ", '("ΣΣ")'),
    ('(w/nocase "\u212a" ("\u017f"))', "kS", '("kS")'),
    ('(w/nocase (w/ascii "k"))', "\u212a", "#f"),
    ('(w/nocase (~ ("Aab")))', "Bbc", '("c")'),
    ("(w/nocase (+ upper))", "1aB", '("aB")'),
    ('(: (w/nocapture ($ "a")) ($ "b"))', "ab", '("ab" "b")'),
    ("(: (-> q punct) (*? any) (backref q))", "'a.b'", """("'a.b'" "'")"""),
    ('(w/nocase ($ alpha) (backref 1) "0")', "aA0", '("aA0" "a")'),
    ('(: (look-behind "=") (+ num) (neg-look-ahead (or num "%")))', "1 =25% =3", '("3")'),
    ('(: (neg-look-behind "-") num (look-ahead "V"))', "-1V 2A 3V", '("3")'),
    ('(: "a" eos)', "a\n", "#f"),
    ('(: bol "b" eol)', "a\rb\r\n", '("b")'),
    ('(: "\\r" (or bol eol))', "\r\n", "#f"),
    ('(: bow "b" (* alpha) eow)', "ab b_ béc", '("béc")'),
    ('(: nwb "b" any)', "b1 ab2", '("b2")'),
    ("(word+ num)", "a1 22", '("22")'),
    ('(word "a" any)', "abc ad", '("ad")'),
    ('(: "e" eog)', "e\u0301", "#f"),
    ("(: any bog any)", "🇩🇪🇫🇷", '("🇪🇫")'),
]


def literal(text):
    return '"' + "".join(f"\\x{ord(char):x};" for char in text) + '"'


@pytest.mark.parametrize(("sre", "text", "expected"), SEARCHES)
def test_searches(sre, text, expected):
    search = f"(regexp-search '{sre} {literal(text)})"
    assert result(f"(cond ({search} => regexp-match->list) (else #f))") == expected


CASES = {
    '(list (regexp-matches? "b" "abc") (regexp-matches? "b" "abc" 1 2))': "(#f #t)",
    '(regexp-matches \'(or "a" (+ alpha)) "ab")': '#<regexp-match "ab">',
    '(define m (regexp-search \'(or (-> x "a") (-> x "b")) "..b" 1)) (list (regexp-match-submatch m \'x) (regexp-match-submatch-start m \'x) (regexp-match-submatch-end m 1) (regexp-match-count m))': '("b" 2 #f 2)',
    '(map (lambda (edge) (regexp-match-submatch-end (regexp-search `(: ,edge "b") "abb" 1) 0)) \'(bos bol bow (neg-look-behind "a")))': "(2 2 2 2)",
    '(list (regexp-search \'(: bos "c") "abc" 1) (regexp-matches? \'(: bos "b") "abc" 1 2) (regexp-matches? \'(: "b" eos eow eol) "abc" 1 2))': "(#f #t #t)",
    '(regexp-extract \'(* num) "a12b3")': '("12" "3")',
    '(regexp-split \'(* (",;")) "a,;b,")': '("a" "b" "")',
    '(map (lambda (s) (regexp-partition \'(+ num) s)) \'("" "1a2" "a"))': '(("") ("" "1" "a" "2") ("a"))',
    r"""(map string-length (regexp-extract 'grapheme "e\x301;\r\n🇩🇪🇫🇷👩\x200d;🔬👍🏽\x1112;\x1161;\x11ab;가\x11a8;"))""": "(2 2 2 2 3 2 3 2)",
    "(regexp-fold 'word (lambda (i m s r) (cons i r)) '() \"to be or\" (lambda (i m s r) (cons* m i r)) 1)": "(#f 8 5 2 1)",
    "(define again #f) (define runs '()) (let ((r (regexp-fold 'num (lambda (i m s r) (call/cc (lambda (k) (unless again (set! again k)))) (cons i r)) '() \"123\"))) (set! runs (cons r runs)) (if (null? (cdr runs)) (again #f) runs))": "((2 1 0) (2 1 0))",
    '(map (lambda (n) (regexp-replace \'num "1 2" "x" 0 #f n)) (list 0 1 2 (expt 2 70)))': '("x 2" "1 x" "1 2" "1 2")',
    '(regexp-replace \'(: (-> x "b") (? ($ "z"))) "-abc-" \'(post x 1 2 "/" pre) 1 4)': '"acbb/ac"',
    '(regexp-replace-all \'num "a1b2" (lambda (m) (number->string (regexp-match-submatch-start m 0))) 1)': '"1b3"',
    '(list (regexp-replace-all \'(* any) "ab" "x") (regexp-replace-all \'eol "a\\nb" "!") (regexp-replace-all "a" "aba" \'()))': r'("x" "a!\nb!" "b")',
    '(regexp-replace-all "a" "a" "\\\\1\\\\g<0>")': r'"\\1\\g<0>"',
    '(let ((n 2)) (regexp->sre (rx (= ,n "a") ,@\'(eos) ,(regexp "b"))))': '(: (= 2 "a") eos "b")',
    '(char-set->sre (->char-set "abcx"))': '(/ "ac" "xx")',
    '(regexp-extract `(+ ,char-set:hex-digit) "0xFFé1")': '("0" "FF" "1")',
    '(define sre (list \'+ (string #\\a))) (regexp sre) (string-set! (cadr sre) 0 #\\b) (regexp-extract sre "ab")': '("b")',
    '(map valid-sre? \'("a" (* any) (/ "a") (foo) 1 () (= 1.0 "a") (: . "a")))': "(#t #t #f #f #f #f #f #f)",
    '(regexp-matches? (fold (lambda (n sre) `(* ($ ,sre))) "a" (iota 50)) "a")': "#t",
    "(cond-expand ((and regexp-non-greedy regexp-look-around regexp-backrefs regexp-unicode) 1))": "1",
}


@pytest.mark.parametrize(("source", "expected"), CASES.items())
def test_results(source, expected):
    assert result(source) == expected


ERRORS = {
    '(regexp-search \'(: "a" (plus "b")) "")': 'regexp-search: expected a regular expression, got (plus "b")',
    '(regexp \'(~ "ab"))': 'expected a character set in a regular expression, got "ab"',
    '(regexp \'(/ "za"))': "expected pairs of a first and a last character",
    '(regexp \'(** 3 1 "a"))': "the lower one first",
    "(regexp '(=))": "expected counts from 0",
    "(regexp '($ (backref 1)))": "no such submatch ends before (backref 1)",
    '(regexp \'(look-behind (+ "a")))': "expected a fixed length for each look-behind",
    '(regexp (fold (lambda (n sre) `(: ,sre)) "a" (iota 101)))': "may nest 100 deep at most",
    '(regexp (fold (lambda (n sre) `(: ,sre ,sre)) "a" (iota 60)))': "100,000 parts at most",
    '(regexp (circular-list \': "a"))': "expected a regular expression",
    '(regexp-match-submatch (regexp-search "" "") 1)': "the number or the name of a submatch, got 1",
    '(regexp-replace "x" "a" \'name)': "regexp-replace: expected a string, pre, post",
    '(regexp-replace-all "a" "a" (lambda (m) 1))': "regexp-replace-all: expected a string, got 1",
    '(regexp-fold "a" list 0 "a" list 2)': "regexp-fold: expected a start and an end within 0 to 1",
}


@pytest.mark.parametrize(("source", "message"), ERRORS.items())
def test_errors(source, message):
    assert message in failure(source)


def test_text_stays_text():
    chance = random.Random(115)
    texts = ["".join(chance.choices("\\[]^-&~|(){}?*+.$#\n 1ad\0é", k=4)) for _ in range(150)]
    source = f"""
      (remove (lambda (text)
                (let ((name (string->symbol text)) (members (string->char-set text)))
                  (and (regexp-matches? `(: (-> ,name ,text) (w/nocase ,text) (backref ,name))
                                        (xsubstring text 0 12))
                       (equal? (regexp-extract (list text) (char-set->string char-set:ascii))
                               (map string (char-set->list (char-set-delete members #\\é)))))))
              '({" ".join(map(literal, texts))}))"""
    assert result(source) == "()"


def compiled(sre):
    return to_regexp(evaluator().run_program(f"'{sre}".encode(), "<test>"))


@pytest.mark.parametrize("sre", [sre for sre, _, _ in SEARCHES])
def test_the_pattern_for_ascii_agrees_with_the_general_one(sre):
    regexp = compiled(sre)
    text = " ".join(text for _, text, _ in SEARCHES if text.isascii())
    general = regexp.pattern_for("é" * 30_000)
    assert regexp.pattern_for(text).findall(text) == general.findall(text)


@pytest.mark.parametrize("length", [2, 1000, 1001, 1002, 1003, 30_000])
def test_a_run_in_long_text_gives_back_one_character_at_a_time(length):
    text = f"(string-pad-right (make-string {length} #\\a) 30000)"
    found = f"(regexp-search '(: bos ($ (>= 1 alpha)) alpha) {text})"
    assert result(f"(regexp-match-submatch-end {found} 1)") == str(length - 1)


@pytest.mark.parametrize(
    ("sre", "longest"),
    [('(: "ab" (** 0 3 (or num "xy")))', 8), ("(+ num)", None), ("(= 0 (* any))", 0)],
)
def test_python_learns_the_longest_match(sre, longest):
    assert compiled(sre).longest == longest


def test_python_can_wrap_a_match():
    regexp = compiled("(: alpha ($ num))")
    assert submatch(RegexpMatch(regexp, regexp.pattern_for("é1").search("é1")), 1).text == "1"


def processor_ticks(pid):
    return int(Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11])


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc to see that the match runs")
@pytest.mark.parametrize(
    ("sre", "length"), [('(: (+ (+ "a")) "b")', 80), ('(: (* alpha) "b" num)', 1_000_000)]
)
def test_ctrl_c_stops_a_runaway_match(terminal, sre, length):
    before = terminal.state()
    terminal.run(f"""
      (define pattern (regexp '{sre}))
      (define text (make-string {length} #\\a))
      (with-rare-mode port (lambda (port) (say 'matching) (regexp-search pattern text)))""")
    terminal.expect("matching")
    started = processor_ticks(terminal.child.pid)
    terminal.until(lambda: processor_ticks(terminal.child.pid) > started + 5)
    terminal.type(b"\x03")
    assert (terminal.finish(), terminal.state()) == (-signal.SIGINT, before)


@pytest.mark.parametrize(
    ("sre", "text", "found"),
    [
        ("(+ alpha)", "भाषा, தமிழி", '("भाषा" "தமிழி")'),
        ("word", "भाषा Ⅷ", '("भाषा" "Ⅷ")'),
        ('(: (or "we" "wee" "week") (or "knights" "night"))', "weeknights", '("weeknights")'),
        ('(+ (w/nocase (or "a" "AB" "bc")))', "abc abca", '("abc" "abca")'),
        ('(: (or "a" "ab") (? "bcd") (neg-look-ahead "e"))', "abcde abcdf", '("ab" "abcd")'),
        ('(: (or "a" "ab") (*? any) "c")', "abcc", '("abc")'),
    ],
)
def test_whole_words_and_longest_matches(sre, text, found):
    assert result(f'(regexp-extract \'{sre} "{text}")') == found


def test_the_submatches_are_those_of_the_longest_match():
    sre = """'(: bos ($ (or "we" "wee" "week")) ($ (or "knights" "night")) eow)"""
    found = result(f'(regexp-match->list (regexp-search {sre} "a weeknights!" 2))')
    assert found == '("weeknights" "wee" "knights")'


def test_choices_of_strings_give_the_longest_of_all_whole_matches():
    chance = random.Random(17)

    def word():
        return "".join(chance.choices("ab", k=chance.randint(1, 3)))

    for _ in range(300):
        forms = chance.choices(["{}", "($ {})", "(? {})", "(* {})", "(** 2 3 {})"], k=2)
        rest = " ".join(form.format(f'(or "{word()}" "{word()}")') for form in forms)
        sre, text = f'\'(: (or "a" "ab" "{word()}") {rest})', "a" + word() + word() + word()
        regexp = to_regexp(evaluator().run_program(sre.encode(), "<test>"))
        pattern = regexp.pattern_for(text)
        ends = [end for end in range(len(text) + 1) if pattern.fullmatch(text[:end])]
        found = pattern.match(text)
        assert (found and found.end()) == max(ends, default=None), (sre, text)
