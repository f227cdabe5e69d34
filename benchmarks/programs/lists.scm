;; Lists: merge sort, filtering and mapping.
(import (scheme base) (scheme write))

(define (merge a b)
  (cond ((null? a) b)
        ((null? b) a)
        ((< (car b) (car a)) (cons (car b) (merge a (cdr b))))
        (else (cons (car a) (merge (cdr a) b)))))

(define (merge-pairs runs)
  (if (or (null? runs) (null? (cdr runs)))
      runs
      (cons (merge (car runs) (cadr runs)) (merge-pairs (cddr runs)))))

(define (sort items)
  (let loop ((runs (map list items)))
    (if (null? (cdr runs)) (car runs) (loop (merge-pairs runs)))))

(define (keep test items)
  (let loop ((items items) (kept '()))
    (cond ((null? items) (reverse kept))
          ((test (car items)) (loop (cdr items) (cons (car items) kept)))
          (else (loop (cdr items) kept)))))

(define (numbers count seed)
  (if (= count 0) '() (cons seed (numbers (- count 1) (modulo (* seed 75) 65537)))))

(display
 (do ((round 1 (+ round 1))
      (total 0 (let ((sorted (sort (numbers 1000 round))))
                 (+ total (length (append (keep even? sorted) sorted)) (list-ref sorted 500)))))
     ((> round 150) total)))
