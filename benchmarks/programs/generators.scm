;; Generators from call/cc: compares the fringes of two trees.
(import (scheme base) (scheme write))

(define (generator tree)
  (define return #f)
  (define (walk tree)
    (cond ((pair? tree) (walk (car tree)) (walk (cdr tree)))
          ((not (null? tree)) (call/cc (lambda (k) (set! resume k) (return tree))))))
  (define resume (lambda (ignored) (walk tree) (return 'end)))
  (lambda () (call/cc (lambda (k) (set! return k) (resume #f)))))

(define (balanced from to)
  (if (= (+ from 1) to)
      from
      (let ((middle (quotient (+ from to) 2)))
        (cons (balanced from middle) (balanced middle to)))))

(define (flat from to)
  (do ((n (- to 1) (- n 1)) (items '() (cons n items))) ((< n from) items)))

(let ((a (generator (balanced 0 30000))) (b (generator (flat 0 30000))))
  (display (let loop ((count 0))
             (let* ((x (a)) (y (b)))
               (cond ((not (eqv? x y)) 'different)
                     ((eq? x 'end) count)
                     (else (loop (+ count 1))))))))
