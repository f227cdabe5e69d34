"""Tasks as a part of the language: results, errors, cancellation, continuations and channels."""

import pytest
from support import command, failure, output, result, script

PRELUDE = """
(define notes '())
(define (note! x) (set! notes (cons x notes)))
(define (noted) (reverse notes))
(define (yield) (sleep 0))
(define (hang) (sleep 1000))
(define (finally thunk after) (dynamic-wind values thunk after))
(define (hanging name) (lambda () (finally hang (lambda () (note! name)))))
(define (caught thunk) (guard (e ((error-object? e) (error-object-message e)) (else e)) (thunk)))
(define p (make-parameter 1))
(define c (make-channel))
(define (python-eval text)
  (python-send (python-import "builtins") "eval" text (python-send/raw (python-import "builtins") "dict")))
"""

RESULTS = {
    "(together)": "()",
    "(together (lambda () (sleep 0.01) 'a) (lambda () 'b))": "(a b)",
    "(map-together + '(1 2) '(10 20 30))": "(11 22)",
    "(map-together (lambda (x) (note! x) (yield) (note! x)) '(a b)) (noted)": "(a b a b)",
    "(list (first-of (hanging 'lost) (lambda () (yield) 'won)) (noted))": "(won (lost))",
    "(first-of (lambda () #f) hang)": "#f",
    "(first-of (lambda () (values 1 2)))": "1 2",
    "(with-deadline 1000 (lambda () 'quick))": "quick",
    "(with-deadline #f (lambda () (yield) 'quick))": "quick",
    "(with-deadline 0 (lambda () 'needs-no-wait))": "needs-no-wait",
    "(with-deadline 0.01 (hanging 'off) (lambda () (noted)))": "(off)",
    "(guard (e (#t (posix-error-name e))) (with-deadline 0.01 hang))": "ETIMEDOUT",
    "(caught (lambda () (with-deadline 1/100 hang)))": '"with-deadline: the deadline of 0.01 s has passed"',
    # An outer deadline is not the inner one's.
    """(with-deadline 0.01 (lambda () (with-deadline 1000 hang (lambda () 'inner)))
         (lambda () 'outer))""": "outer",
    """(list (call-with-tasks (lambda (start) (start (lambda (x) (yield) (note! x)) 'a) 'body))
             (noted))""": "(body (a))",
    """(call-with-tasks (lambda (start) (let ((task (start (hanging 'off)))) (yield) (cancel-task task))))
       (noted)""": "(off)",
    # Errors
    """(list (caught (lambda () (together (hanging 'a) (lambda () (yield) (raise 'oops)) (hanging 'b))))
             (noted))""": "(oops (a b))",
    """(caught (lambda () (together (lambda () (finally hang (lambda () (error "second"))))
                                    (lambda () (error "first")))))""": '"first"',
    """(caught (lambda () (first-of (lambda () (finally hang (lambda () (error "on the way out"))))
                                    (lambda () 'won))))""": '"on the way out"',
    """(guard (e ((symbol? e) e))
         (guard (e ((string? e) 'wrong)) (together (lambda () (raise 'outer)))))""": "outer",
    "(together (lambda () (guard (e (#t e)) (yield) (raise 1))) (lambda () (caught (lambda () (raise 2)))))": "(1 2)",
    "(with-exception-handler - (lambda () (together (lambda () (raise-continuable 5)))))": "(-5)",
    "(guard (e (#t (list e (noted)))) (together (hanging 'a) (lambda () (raise-continuable 5))))": "(5 (a))",
    # Cancellation
    "(first-of (lambda () (guard (e (#t (note! 'caught))) (hang))) yield) (noted)": "()",
    """(first-of (lambda () (finally hang (lambda () (sleep 0.01) (note! 'waited)))) yield)
       (noted)""": "(waited)",
    """(first-of (lambda () (finally values (lambda () (sleep 0.02) (note! 'waited))) (hang)) yield)
       (noted)""": "(waited)",
    """(first-of (lambda () (finally hang (lambda () (note! (with-deadline 0.01 hang (lambda () 'late))))))
                 yield)
       (noted)""": "(late)",
    """(first-of (lambda () (finally (lambda () (together (hanging 'inner))) (lambda () (note! 'outer))))
                 (lambda () (sleep 0.01)))
       (noted)""": "(inner outer)",
    # The dynamic environment
    """(together (lambda () (dynamic-wind (lambda () (note! 'in)) yield (lambda () (note! 'out)))) yield)
       (noted)""": "(in out)",
    """(parameterize ((p 2))
         (together (lambda () (parameterize ((p 3)) (yield) (p))) (lambda () (yield) (p))))""": "(3 2)",
    "(list (together (lambda () (p 5) (yield) (p)) (lambda () (yield) (p))) (p))": "((5 1) 1)",
    "(call-with-tasks (lambda (start) (parameterize ((p 7)) (start (lambda () (note! (p))))))) (noted)": "(7)",
    """(map-together (lambda (x)
         (let ((n 0) (again #f)) (call/cc (lambda (k) (set! again k))) (yield) (set! n (+ n x))
           (if (< n 10) (again #f) n))) '(3 4))""": "(12 12)",
    """(define (deep n) (if (= n 0) (begin (yield) 0) (+ 1 (deep (- n 1)))))
       (map-together deep '(100000 900 50000))""": "(100000 900 50000)",
    """(define (nest n) (if (= n 0) 0 (+ 1 (car (together (lambda () (nest (- n 1))))))))
       (nest 2000)""": "2000",
    "(list (call/cc (lambda (out) (together (hanging 'a) (lambda () (out 'left))))) (noted))": "(left (a))",
    # Channels
    "(list (channel? c) (channel? 1) (channel-receive c 0))": "(#t #f #f)",
    "(channel-send c 1) (channel-close c) (list (channel-receive c) (channel-receive c))": "(1 #<eof>)",
    """(together (lambda () (for-each (lambda (x) (channel-send c x) (note! x)) '(1 2 3)))
                 (lambda () (sleep 0.01) (note! 'full) (map (lambda (_) (channel-receive c)) '(1 2 3))))
       (noted)""": "(1 full 2 3)",
    """(channel-send c 'first) (with-deadline 0.01 (lambda () (channel-send c 'late)) values)
       (list (channel-receive c) (channel-receive c 0))""": "(first #f)",
    """(first-of (lambda () (channel-receive c)) (lambda () (channel-send c 'kept)))
       (channel-receive c 0)""": "kept",
    """(together (lambda () (channel-receive c)) (lambda () (channel-receive c))
                 (lambda () (channel-send c 1) (channel-send c 2) 'sent))""": "(1 2 sent)",
    """(define (next) (wait-for-event (list c (make-timer 1000))))
       (car (together (lambda () (let* ((a (next)) (b (next))) (list a b (eq? c (event-source a)))))
                      (lambda () (sleep 0.01) (channel-send c #f) (channel-close c))))""": "(#<event message #f> #<event disconnect #<eof>> #t)",
}

FAILURES = {
    "(together 1)": "together: expected a procedure, got 1",
    "(map-together car 5)": "expected a list",
    "(with-deadline -1 hang)": "with-deadline: expected a number of seconds",
    "(let again () (together again))": "tasks nested more than 2,500 deep",
    "(map-together sleep (make-list 100001 0))": "more than 100,000 tasks at once",
    "(make-channel 0)": "expected a capacity of at least 1",
    "(cancel-task 'a)": "expected a task",
    "((call-with-tasks values) yield)": "once its call-with-tasks has returned",
    "(channel-close c) (channel-send c 1)": "the channel is closed",
    "(together (lambda () (channel-send c 1) (channel-send c 2)) (lambda () (channel-close c)))": "the channel is closed",
    """(define k #f)
       (together (lambda () (call/cc (lambda (here) (set! k here))) (hang)) (lambda () (k 1)))""": "belongs to another task",
    "((car (together (lambda () (call/cc values)))) 1)": "belongs to another task",
}


@pytest.mark.parametrize(("source", "value"), RESULTS.items())
def test_results(source, value):
    assert result(PRELUDE + source) == value


@pytest.mark.parametrize(("source", "message"), FAILURES.items())
def test_failures(source, message):
    assert message in failure(PRELUDE + source)


@pytest.mark.parametrize(
    "source",
    [
        "(channel-receive c)",
        "(channel-send c 1) (channel-send c 2)",
        "(together (lambda () (channel-receive c)) (lambda () (channel-receive (make-channel))))",
        "(together (lambda () (sleep 0.01)) (lambda () (wait-for-event (list c))))",
    ],
)
def test_waits_that_nothing_can_end_are_reported(source):
    done = command(script(PRELUDE + source))
    assert (done.returncode, "deadlock" in done.stderr) == (70, True), done.stderr


def test_an_error_has_the_backtrace_of_its_task_and_then_of_the_caller():
    source = """(define (inner x) (list (car x)))
        (define (outer) (list (map-together inner '(1))))
        (outer)"""
    places = [line.split()[1] for line in command(script(source)).stderr.splitlines()[3:]]
    assert places == ["inner", "outer", "the"]


def test_a_task_that_cannot_be_called_is_blamed_on_the_call_that_started_it():
    assert command(script("\n(together (lambda (x) x))")).stderr.startswith("script.scm:2:1:")


def test_exit_in_a_task_runs_every_after_thunk():
    source = """(define (goodbye name) (lambda () (sleep 0.01) (display name)))
        (finally (lambda () (together (lambda () (finally hang (goodbye 'a))) (lambda () (EXIT 3))))
                 (goodbye 'b))"""
    for name, printed in ("exit", "ab"), ("emergency-exit", ""):
        done = command(script(PRELUDE + source.replace("EXIT", name)))
        assert (done.returncode, done.stdout, done.stderr) == (3, printed, "")


def test_a_script_with_no_tasks_loads_no_greenlet():
    source = """(sleep 0) (wait-for-event (list (make-channel)) 0)
        (display (python-eval "'greenlet' in __import__('sys').modules"))"""
    assert output(script(PRELUDE + source)) == "#f"


def test_a_python_thread_feeds_a_task_through_a_channel():
    source = """(define timer (python-eval "lambda f: __import__('threading').Timer(0.05, f).start()"))
        (timer (lambda () (channel-send c 'hello)))
        (write (together (lambda () (channel-receive c))))"""
    assert output(script(PRELUDE + source)) == "(hello)"


def test_tasks_inside_a_callback_inside_a_task():
    source = """(define call (python-eval "lambda f: f()"))
        (write (map-together
          (lambda (x) (yield) (call (lambda () (apply + (map-together (lambda (y) (yield) (* x y)) '(1 2))))))
          '(1 10)))"""
    assert output(script(PRELUDE + source)) == "(3 30)"
