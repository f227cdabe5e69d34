"""Random programs that end, and whose results R7RS fixes."""

import random

PRELUDE = """
(import (scheme base) (scheme write))
(define trail 0)
(define (mark! n) (set! trail (modulo (+ (* trail 31) n) 1000003)) n)
(define level (make-parameter 0))
(define (deep n thunk) (if (= n 0) (thunk) (let ((x (deep (- n 1) thunk))) (+ x 1))))
(define (show thunk)
  (set! trail 0)
  (let ((value (guard (e (#t (list 'raised (number? e)))) (thunk))))
    (write (list value trail))
    (newline)))
"""

# E is an expression, T a test, and $a, $b and $f are new names. In E the variables in scope are
# visible; in Ea so is $a. Operands with effects are named first, since R7RS leaves their order open.
FORMS = """
(let* (($a E) ($b E)) (+ $a (* 2 $b)))
(let* (($a E) ($b Ea)) (- (max $a $b) (quotient $b 3)))
(mark! E)
(if T E E)
(cond (T E) (T E) (else E))
(or (and T E) E)
(case (modulo E 3) ((0) E) ((1) E) (else 7))
(begin E E)
(let (($a E)) (set! $a Ea) Ea)
(let* (($a E) ($f (lambda () (set! $a (+ $a 1)) Ea))) ($f) ($f))
(let () (define ($f) $b) (define $a E) (define $b Ea) (+ $a ($f)))
(do (($i 0 (+ $i 1)) ($a E Ea)) ((= $i 2) $a))
(let $f (($i 0) ($a 1)) (if (< $i 2) (let $g (($j 0) ($a Ea)) (cond ((= $j 2) ($f (+ $i 1) $a)) (Ta $a) (else ($g (+ $j 1) Ea)))) $a))
(let $f (($a 0) ($l '())) (if (< $a 2) ($f (+ $a 1) (cons (lambda () Ea) $l)) (let* (($x ((car $l))) ($y ((cadr $l)))) (- $x $y))))
(letrec (($f (lambda ($i $a) (if (= $i 0) Ea ($g (- $i 1) $a)))) ($g (lambda ($i $a) (if Ta ($f $i (+ $a 1)) ($f $i Ea))))) ($f 2 1))
(let $f (($i 2) ($a 1)) (if (= $i 0) $a (let* (($x ($f (- $i 1) Ea)) ($y ($f 0 $x))) (- $y $a $i))))
(let $f (($i 1) ($a 1) ($k mark!)) (if (> $i 0) ($f 0 Ea (lambda ($x) ($f 0 Ea (lambda ($y) ($f (- $i 1) (- $x $y $a) $k))))) ($k $a)))
(call/cc (lambda ($k) (let (($a E)) (if Ta ($k Ea) Ea))))
(let (($k #f) ($i 0)) (let (($a (let (($b E)) (call/cc (lambda ($c) (set! $k $c) $b))))) (set! $i (+ $i 1)) (let (($b Ea)) (if (< $i 3) ($k $b) $b))))
(let (($k #f) ($i 0)) (let (($a (dynamic-wind (lambda () (mark! 1)) (lambda () (call/cc (lambda ($c) (set! $k $c))) E) (lambda () (mark! 2))))) (set! $i (+ $i 1)) (if (< $i 2) ($k 0) $a)))
(dynamic-wind (lambda () (mark! 3)) (lambda () E) (lambda () (mark! 4)))
(guard ($a ((number? $a) Ea) (else 5)) (if T (raise E) E))
(guard ($a (else 6)) (if T (car E) E))
(with-exception-handler (lambda ($e) (if (number? $e) (+ $e 1) (raise $e))) (lambda () (raise-continuable E)))
(parameterize ((level E)) (let (($a E)) (+ $a (level))))
(call-with-values (lambda () (let* (($a E) ($b E)) (values $a $b))) (lambda ($a . $l) Ea))
(let (($v (vector 1 2))) (vector-set! $v 1 E) (apply + (vector->list $v)))
(let (($b 0)) (for-each (lambda ($a) (set! $b Ea)) '(1 2)) $b)
(deep 170 (lambda () E))
"""
TESTS = [
    "(even? E)",
    "(< E 5)",
    "(not T)",
    "(and T T)",
    "(or T T)",
    "(if T T T)",
    "(memv E '(1 2 3))",
]


def program(seed, count):
    chance = random.Random(seed)
    names = iter(range(10**9))

    def fill(template, depth, scope, forms):
        if "dynamic-wind" in template:
            # On re-entering an inner wind, Guile 3.0.8 wrongly leaves and enters the outer one too.
            forms = [form for form in forms if "dynamic-wind" not in form or "call/cc" not in form]
        number = next(names)
        words = template.replace("(", " ( ").replace(")", " ) ").replace("' (", "'(").split()
        parts = []
        for word in words:
            inner = [*scope, f"a{number}"] if word in ("Ea", "Ta") else scope
            if word in ("E", "Ea") and (depth <= 0 or chance.random() < 0.2):
                word = chance.choice([*inner, *inner[-1:], str(chance.randrange(10)), "(level)"])
            elif word in ("E", "Ea"):
                word = fill(chance.choice(forms), depth - 1, inner, forms)
            elif word in ("T", "Ta"):
                word = fill(
                    chance.choice(TESTS[: 2 if depth <= 0 else None]), depth - 1, inner, forms
                )
            elif word.startswith("$"):
                word = f"{word[1:]}{number}"
            parts.append(word)
        return " ".join(parts)

    return PRELUDE + "\n".join(
        f"(show (lambda () {fill('E', 4, [], FORMS.strip().splitlines())}))" for _ in range(count)
    )
