"""The benchmarks of long runs, the limits and large programs."""

from measure import TTYSCHEME, run

DEEP = "(define (f n) (if (= n 0) 0 (+ 1 {}))) (f 1000000)"
FINISHING = {
    "a loop of 100 million turns": "(do ((n 0 (+ n 1))) ((= n 100000000)))",
    "100 million tail calls between two procedures": "(define (a n) (if (> n 0) (b (- n 1))))"
    "(define (b n) (a (- n 1))) (a 100000000)",
    "100 million tail calls to an unknown procedure": "(define g #f)"
    "(define (f n) (if (> n 0) (g (- n 1)))) (set! g f) (f 100000000)",
    "recursion a million deep": DEEP.format("(f (- n 1))"),
    "the same through apply": DEEP.format("(apply f (list (- n 1)))"),
    "the same through map": DEEP.format("(car (map f (list (- n 1))))"),
}
RUNAWAY = {
    "runaway recursion": "(define (f n) (+ 1 (f n))) (f 0)",
    "runaway recursion through map": "(define (f n) (map f (list n))) (f 0)",
    "runaway dynamic-wind": "(define (f) (dynamic-wind values f values)) (f)",
    "runaway parentheses": "(" * 300_000,
    "a macro that nests for ever": "(define-syntax m (syntax-rules () ((_) (list (m))))) (m)",
    "a macro that loops": "(define-syntax m (syntax-rules () ((_ x) (m x)))) (m 1)",
}
# The text around the parts, one part, and the smaller number of parts.
GROWING = {
    "cond clauses": ("(define (f x) (cond {}))", "((= x {0}) (abs {0}))", 1000),
    "calls in a body": ("(define (g x) x) (define (f) {})", "(g {0})", 3000),
    "elements of a literal": ("(length '({}))", "{0}", 10_000),
    "top-level definitions": ("{}", "(define (f{0} x) (+ x {0}))", 1000),
    "internal definitions": ("(let () {} 0)", "(define (f{0} x) (f{1} x))", 1000),
}


def _run(folder, source, exit_code=0):
    script = folder / "sized.scm"
    script.write_text(source)
    return run([*TTYSCHEME, script], exit_code=exit_code)


def memory(folder):
    """Time and peak memory, to the end or to the error"""
    for title, source in (FINISHING | RUNAWAY).items():
        result = _run(folder, source, 70 if title in RUNAWAY else 0)
        print(f"  {title:52}{result.seconds:6.1f} s {result.megabytes:6.0f} MB")


def scaling(folder):
    """Compiling and running a program, against one of a tenth the size"""
    for title, (whole, part, count) in GROWING.items():
        small, large = (
            _run(folder, whole.format(" ".join(part.format(n, n + 1) for n in range(size))))
            for size in (count, 10 * count)
        )
        print(
            f"  {f'{10 * count:,} {title}':52}{large.seconds / small.seconds:6.1f}x time"
            f"{large.megabytes / small.megabytes:6.1f}x memory"
            f"{large.seconds:6.1f} s {large.megabytes:6.0f} MB"
        )
