;; Choosing a runner

;;; (test-runner-factory [factory])
;;; The parameter that holds the procedure with which test-begin makes a runner.
(define test-runner-factory
  (make-parameter
   (let ((choice (get-environment-variable "TTYSCHEME_TEST_FORMAT")))
     (cond ((member choice '(#f "" "simple")) test-runner-simple)
           ((equal? choice "tap") test-runner-tap)
           (else (error "expected TTYSCHEME_TEST_FORMAT to be simple or tap, got" choice))))))

;;; A new runner from the current factory.
(define (test-runner-create) ((test-runner-factory)))

;;; (test-with-runner runner body ...)
;;; Runs the body with this runner as the current one.
(define-syntax test-with-runner
  (syntax-rules ()
    ((_ runner body ...) (parameterize ((test-runner-current runner)) #f body ...))))

;; Specifiers

(define (predicate specifier)
  (cond ((procedure? specifier) specifier)
        ((string? specifier) (test-match-name specifier))
        ((exact-integer? specifier) (test-match-nth 1 specifier))
        (else (error "expected a test's name, a count or a procedure, got" specifier))))

;; All of them are asked, since some count how often that happens.
(define (answers predicates runner)
  (map (lambda (matches?) (and (matches? runner) #t)) predicates))

(define (any-matches? predicates runner) (and (memq #t (answers predicates runner)) #t))

;;; A specifier that matches the tests and groups with this name.
(define (test-match-name name)
  (lambda (runner) (equal? name (test-runner-test-name runner))))

;;; (test-match-nth n [count])
;;; A specifier that matches the nth test that it is asked about, or count tests from that one on.
(define test-match-nth
  (case-lambda
    ((n) (test-match-nth n 1))
    ((n count)
     (let ((asked 0))
       (lambda (runner)
         (set! asked (+ asked 1))
         (<= n asked (+ n count -1)))))))

;;; (test-match-any specifier ...)
;;; A specifier that matches when any of these does.
(define (test-match-any . specifiers)
  (let ((predicates (map predicate specifiers)))
    (lambda (runner) (any-matches? predicates runner))))

;;; (test-match-all specifier ...)
;;; A specifier that matches when all of these do.
(define (test-match-all . specifiers)
  (let ((predicates (map predicate specifiers)))
    (lambda (runner) (not (memq #f (answers predicates runner))))))

;;; Skips the matching tests until the group ends. A specifier may be a name or a count.
(define (test-skip specifier)
  (let ((runner (test-runner-get)))
    (set-skips! runner (cons (predicate specifier) (skips runner)))))

;;; Expects the matching tests to fail until the group ends. A specifier may be a name or a count.
(define (test-expect-fail specifier)
  (let ((runner (test-runner-get)))
    (set-expected-failures! runner (cons (predicate specifier) (expected-failures runner)))))

;;; (test-apply [runner] specifier ... thunk)
;;; Calls the thunk, and skips the tests in it that match none of the specifiers, if there are any.
(define (test-apply first . rest)
  (cond ((test-runner? first) (test-with-runner first (apply test-apply rest)))
        ((test-runner-current)
         => (lambda (runner)
              (let ((thunk (last (cons first rest)))
                    (predicates (map predicate (drop-right (cons first rest) 1)))
                    (outer (selection runner)))
                (check-procedure test-apply thunk)
                (dynamic-wind (lambda () (set-selection! runner (append predicates outer)))
                              thunk
                              (lambda () (set-selection! runner outer))))))
        (else
         ;; The summary comes once, at the end, however many outermost groups the thunk has.
         (let* ((runner (test-runner-create)) (on-final (test-runner-on-final runner)))
           (test-runner-on-final! runner values)
           (apply test-apply runner first rest)
           (test-runner-on-final! runner on-final)
           (on-final runner)))))

;; Groups

;;; (test-begin name [count])
;;; Begins a group of tests, with a new runner if there is none. The count is how many it must have.
(define test-begin
  (case-lambda
    ((name) (test-begin name #f))
    ((name count)
     (let ((installs? (not (test-runner-current))))
       (when installs? (test-runner-current (test-runner-create)))
       (let ((runner (test-runner-current)))
         (set-test-name! runner name)
         ((test-runner-on-group-begin runner) runner name count)
         (count-in-group! runner)
         (set-groups! runner
                      (cons (make-group name count 0 (skips runner) (expected-failures runner) installs?)
                            (groups runner))))))))

;;; (test-end [name])
;;; Ends the current group, which must have this name. The outermost one reports the results.
(define test-end
  (case-lambda
    (() (test-end #f))
    ((name)
     (define runner (test-runner-get))
     (when (null? (groups runner)) (error "test-end: no group has begun"))
     (let* ((group (car (groups runner))) (expected (group-expected-count group)))
       (when (and name (not (equal? name (group-name group))))
         ((test-runner-on-bad-end-name runner) runner (group-name group) name))
       (when (and expected (not (eqv? expected (group-count group))))
         ((test-runner-on-bad-count runner) runner (group-count group) expected))
       ((test-runner-on-group-end runner) runner)
       (set-groups! runner (cdr (groups runner)))
       (set-skips! runner (group-skips group))
       (set-expected-failures! runner (group-expected-failures group))
       (when (null? (groups runner)) ((test-runner-on-final runner) runner))
       (when (group-installed-runner? group) (test-runner-current #f))))))

;;; (test-group name body ...)
;;; Runs the body as a group of tests, unless the group is to be skipped.
(define-syntax test-group
  (syntax-rules ()
    ((_ name body ...) (run-group name (lambda () body ... (if #f #f))))))

;;; (test-group-with-cleanup name body ... cleanup)
;;; Runs the body as a group of tests, and then the last form, however the body is left.
(define-syntax test-group-with-cleanup
  (syntax-rules ()
    ((_ name body ... cleanup)
     (test-group name
       (dynamic-wind values (lambda () body ... (if #f #f)) (lambda () cleanup))))))

(define (run-group name body)
  (let ((runner (test-runner-current)))
    (when runner (set-test-name! runner name))
    (cond ((and runner (any-matches? (skips runner) runner))
           (test-result-clear runner)
           (test-result-set! runner 'result-kind 'skip)
           (count-result! runner 'skip))
          (else (dynamic-wind (lambda () (test-begin name)) body (lambda () (test-end name)))))))

;; Tests

;; The error that `locate` raises has the place of the user's form, as all that a macro makes does.
(define-syntax test-case
  (syntax-rules ()
    ((_ form name (judge argument ...))
     (run-test name 'form
               (lambda () (error "locate"))
               (lambda (runner) (judge runner argument ...))))))

(define (run-test name form locate passes?)
  (let ((runner (test-runner-get))
        (place (guard (raised (else (%place-of raised))) (locate))))
    (test-result-clear runner)
    (set-test-name! runner name)
    (test-result-set! runner 'source-form form)
    (unless (equal? name "") (test-result-set! runner 'test-name name))
    (when place
      (test-result-set! runner 'source-file (car place))
      (test-result-set! runner 'source-line (cadr place)))
    (let ((plan (plan-for runner)))
      (when plan (test-result-set! runner 'result-kind plan))
      ((test-runner-on-test-begin runner) runner)
      (let ((kind (cond ((eq? plan 'skip) 'skip)
                        ((guard (raised (else (test-result-set! runner 'actual-error raised) #f))
                           (passes? runner))
                         (if plan 'xpass 'pass))
                        (else (or plan 'fail)))))
        (test-result-set! runner 'result-kind kind)
        (count-result! runner kind)
        ((test-runner-on-test-end runner) runner)
        (if #f #f)))))

;; The symbol skip or xfail, or #f for a test that should run and pass.
(define (plan-for runner)
  (let ((selected? (or (null? (selection runner)) (any-matches? (selection runner) runner))))
    (cond ((or (any-matches? (skips runner) runner) (not selected?)) 'skip)
          ((any-matches? (expected-failures runner) runner) 'xfail)
          (else #f))))

(define (note-actual runner value)
  (test-result-set! runner 'actual-value value)
  value)

(define (agrees? runner same? expected compute)
  (test-result-set! runner 'expected-value expected)
  (same? expected (note-actual runner (compute))))

(define (within tolerance)
  (lambda (expected actual) (<= (- expected tolerance) actual (+ expected tolerance))))

(define (raises? runner type compute)
  (test-result-set! runner 'expected-error type)
  (guard (raised (else (test-result-set! runner 'actual-error raised)
                       (or (not (procedure? type)) (type raised))))
    (note-actual runner (compute))
    #f))

;; Defines a kind of test, whose operands may follow a name.
(define-syntax define-test
  (syntax-rules ()
    ((_ (keyword operand ...) judgement)
     (define-syntax keyword
       (syntax-rules ()
         ((_ operand ...) (test-case (keyword operand ...) "" judgement))
         ((_ name operand ...) (test-case (keyword name operand ...) name judgement)))))))

;;; (test-assert [name] expression)
;;; A test that passes if the expression is true.
(define-test (test-assert expression) (note-actual expression))

;;; (test-eq [name] expected expression)
;;; A test that passes if the expression's value is eq? to the expected one.
(define-test (test-eq expected expression) (agrees? eq? expected (lambda () expression)))

;;; (test-eqv [name] expected expression)
;;; A test that passes if the expression's value is eqv? to the expected one.
(define-test (test-eqv expected expression) (agrees? eqv? expected (lambda () expression)))

;;; (test-equal [name] expected expression)
;;; A test that passes if the expression's value is equal? to the expected one.
(define-test (test-equal expected expression) (agrees? equal? expected (lambda () expression)))

;;; (test-approximate [name] expected expression tolerance)
;;; A test that passes if the expression's value is within the tolerance of the expected one.
(define-test (test-approximate expected expression tolerance)
  (agrees? (within tolerance) expected (lambda () expression)))

;;; (test-error [[name] type] expression)
;;; A test that passes if the expression raises something. The type is #t, or a predicate for it.
(define-syntax test-error
  (syntax-rules ()
    ((_ expression) (test-case (test-error expression) "" (raises? #t (lambda () expression))))
    ((_ type expression)
     (test-case (test-error type expression) "" (raises? type (lambda () expression))))
    ((_ name type expression)
     (test-case (test-error name type expression) name (raises? type (lambda () expression))))))

;;; The value of the one form that the string holds, in the interaction environment.
(define (test-read-eval-string string)
  (let* ((port (open-input-string string)) (form (read port)))
    (when (or (eof-object? form) (not (eof-object? (read-char port))))
      (error "test-read-eval-string: expected one form and nothing after it, got" string))
    (eval form (interaction-environment))))
