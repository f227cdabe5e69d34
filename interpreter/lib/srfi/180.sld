;; SRFI 180: JSON. An array is a vector, an object is an association list with symbols as its keys,
;; and null is the symbol null.
(define-library (srfi 180)
  (import (scheme base)
          (ttyscheme internal defaults)
          (primitives "interpreter.primitives.srfi.json_input")
          (primitives "interpreter.primitives.srfi.json_output"))
  (export json-error? json-error-reason json-null?
          json-nesting-depth-limit json-number-of-character-limit
          json-generator json-fold json-read json-lines-read json-sequence-read
          json-accumulator json-write)
  (begin

    ;;; Whether obj is the symbol null, which stands for JSON's null.
    (define (json-null? obj) (eq? obj 'null))

    (define (make-limit who)
      (make-parameter +inf.0
                      (lambda (limit)
                        (if (and (real? limit) (>= limit 0))
                            limit
                            (%expected who "a non-negative number" limit)))))

    ;;; (json-nesting-depth-limit [limit])
    ;;; The parameter that holds how deep arrays and objects may be nested in what is read.
    (define json-nesting-depth-limit (make-limit 'json-nesting-depth-limit))

    ;;; (json-number-of-character-limit [limit])
    ;;; The parameter that holds how many characters may be read for one value.
    (define json-number-of-character-limit (make-limit 'json-number-of-character-limit))

    (define (make-generator who mode source)
      (let ((reader (%json-reader who source mode
                                  (json-nesting-depth-limit) (json-number-of-character-limit))))
        (lambda ()
          (let next ()
            (let ((result (%json-next who reader)))
              (cond ((eq? result %more) (%json-supply! who reader (source)) (next))
                    (else result)))))))

    ;;; (json-read [port-or-generator])
    ;;; The next JSON value, or the eof object.
    (define-with-defaults (json-read) ((source (current-input-port)))
      ((make-generator 'json-read 'values source)))

    ;;; (json-lines-read [port-or-generator])
    ;;; A generator of the value on each line. After an error, it goes on from the next line.
    (define-with-defaults (json-lines-read) ((source (current-input-port)))
      (make-generator 'json-lines-read 'lines source))

    ;;; (json-sequence-read [port-or-generator])
    ;;; A generator of the values in a JSON text sequence (RFC 7464). It skips the damaged ones.
    (define-with-defaults (json-sequence-read) ((source (current-input-port)))
      (make-generator 'json-sequence-read 'sequence source))

    ;;; (json-generator [port-or-generator])
    ;;; A generator of the events of one value: its scalars, array-start, object-end and so on.
    (define-with-defaults (json-generator) ((source (current-input-port)))
      (make-generator 'json-generator 'events source))

    ;;; (json-fold procedure array-start array-end object-start object-end seed [port-or-generator])
    ;;; Folds (procedure obj seed) over one value. Each array or object has a seed of its own.
    (define-with-defaults (json-fold procedure array-start array-end object-start object-end seed)
        ((source (current-input-port)))
      (check-procedure json-fold procedure array-start array-end object-start object-end)
      (let ((next (make-generator 'json-fold 'events source)))
        (let fold ((seed seed) (outer '()))
          (let ((event (next)))
            (case event
              ((array-start) (fold (array-start seed) (cons seed outer)))
              ((object-start) (fold (object-start seed) (cons seed outer)))
              ((array-end) (fold (procedure (array-end seed) (car outer)) (cdr outer)))
              ((object-end) (fold (procedure (object-end seed) (car outer)) (cdr outer)))
              (else (if (eof-object? event) seed (fold (procedure event seed) outer))))))))

    (define (as-accumulator who sink)
      (cond ((procedure? sink) sink)
            ((and (output-port? sink) (textual-port? sink))
             (lambda (text) (unless (eof-object? text) (write-string text sink))))
            (else (%expected who "a textual output port or an accumulator" sink))))

    ;;; (json-write obj [port-or-accumulator])
    ;;; Writes obj as JSON on one line. If a part of it has no form in JSON, nothing is written.
    (define-with-defaults (json-write obj) ((sink (current-output-port)))
      (let ((put (as-accumulator 'json-write sink)))
        (put (%json-text 'json-write obj))
        (if #f #f)))

    ;;; A procedure that takes events like those of json-generator, and writes them as JSON.
    (define (json-accumulator port-or-accumulator)
      (define put (as-accumulator 'json-accumulator port-or-accumulator))
      ;; For each unfinished structure: the event that will end it, and how many keys and values it
      ;; has had. The last is the top level. An event that is out of place changes nothing.
      (define levels (list (cons #f 0)))
      (define (refuse problem event) (%json-refuse 'json-accumulator problem event))
      (lambda (event)
        (let* ((level (car levels)) (end (car level)) (count (cdr level))
               (follows-key? (and (eq? end 'object-end) (odd? count))))
          (define (add text inner-end)
            (set-cdr! level (+ count 1))
            (when inner-end (set! levels (cons (cons inner-end 0) levels)))
            (put (string-append (cond (follows-key? ":") ((> count 0) ",") (else "")) text)))
          (cond ((and (not end) (eof-object? event)) (put event))
                ((and (not end) (> count 0))
                 (refuse "the JSON value is already complete, but got" event))
                ((and end (eq? event end) (not follows-key?))
                 (set! levels (cdr levels))
                 (put (string (if (eq? end 'array-end) #\] #\}))))
                ((and (eq? end 'object-end) (not follows-key?) (not (string? event)))
                 (refuse "expected a string as a key, or object-end, got" event))
                ((or (eof-object? event) (eq? event 'array-end) (eq? event 'object-end))
                 (refuse "expected a value, got" event))
                ((eq? event 'array-start) (add "[" 'array-end))
                ((eq? event 'object-start) (add "{" 'object-end))
                (else (add (%json-scalar 'json-accumulator event) #f))))))))
