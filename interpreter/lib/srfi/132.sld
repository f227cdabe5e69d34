;; SRFI 132: Sort Libraries. It sorts and merges lists and vectors, and finds medians. Every sort is
;; stable.
(define-library (srfi 132)
  (import (scheme base)
          (ttyscheme internal defaults)
          (ttyscheme internal sorting)
          (primitives "interpreter.primitives.srfi.sorting"))
  (export list-sorted? vector-sorted? list-sort list-sort! vector-sort vector-sort!
          (rename list-sort list-stable-sort) (rename list-sort! list-stable-sort!)
          (rename vector-sort vector-stable-sort) (rename vector-sort! vector-stable-sort!)
          list-merge list-merge! vector-merge vector-merge!
          list-delete-neighbor-dups list-delete-neighbor-dups!
          vector-delete-neighbor-dups vector-delete-neighbor-dups!
          vector-find-median vector-find-median! vector-select! vector-separate!)
  (begin

    ;; A procedure of a comparison, a vector, and last an optional start and end. It checks them, and
    ;; the body sees a copy of the elements from start up to end.
    (define-syntax define-on-range
      (syntax-rules ()
        ((_ (name compare vector parameter ...) (elements start) body ...)
         (define-with-defaults (name compare vector parameter ...) ((start 0) (end #f))
           (check-procedure name compare)
           (let ((elements (%vector-elements 'name vector start end)))
             body ...)))))

    ;;; Whether no element of the list is less than the one before it.
    (define (list-sorted? less? list)
      (check-procedure list-sorted? less?)
      (elements-sorted? less? (%list-elements 'list-sorted? list) #f))

    ;;; (vector-sorted? less? vector [start [end]])
    ;;; Whether no element from start up to end is less than the one before it.
    (define-on-range (vector-sorted? less? vector) (elements start)
      (elements-sorted? less? elements #f))

    ;;; A new list of the elements in order. Equal elements keep their order.
    (define (list-sort less? list)
      (check-procedure list-sort less?)
      (vector->list (sort-elements less? (%list-elements 'list-sort list) #f)))

    ;;; Sorts the list in place, and returns it. Equal elements keep their order.
    (define (list-sort! less? list)
      (check-procedure list-sort! less?)
      (%store! 'list-sort! list 0 (sort-elements less? (%list-elements 'list-sort! list) #f)))

    ;;; (vector-sort less? vector [start [end]])
    ;;; A new vector of the elements from start up to end, in order. Equal ones keep their order.
    (define-on-range (vector-sort less? vector) (elements start)
      (sort-elements less? elements #f))

    ;;; (vector-sort! less? vector [start [end]])
    ;;; Sorts the elements from start up to end in place. Equal ones keep their order.
    (define-on-range (vector-sort! less? vector) (elements start)
      (vector-copy! vector start (sort-elements less? elements #f)))

    ;; Merging

    (define (check who compare . lists)
      (unless (procedure? compare) (%expected who "a procedure" compare))
      (for-each (lambda (list) (unless (list? list) (%expected who "a list" list))) lists))

    ;;; A new sorted list of the elements of two sorted lists. In a tie, those of list1 come first.
    (define (list-merge less? list1 list2)
      (check 'list-merge less? list1 list2)
      (merge-lists less? list1 list2 #f))

    ;;; Merges two sorted lists by relinking their pairs, and returns the result.
    (define (list-merge! less? list1 list2)
      (check 'list-merge! less? list1 list2)
      (merge-lists! less? list1 list2 #f))

    (define (merge-vectors less? vector1 vector2)
      (list->vector (merge-lists less? (vector->list vector1) (vector->list vector2) #f)))

    ;;; (vector-merge less? vector1 vector2 [start1 [end1 [start2 [end2]]]])
    ;;; A new sorted vector of the elements of two sorted ones. In a tie, vector1's come first.
    (define-with-defaults (vector-merge less? vector1 vector2)
        ((start1 0) (end1 #f) (start2 0) (end2 #f))
      (check-procedure vector-merge less?)
      (merge-vectors less?
                     (%vector-elements 'vector-merge vector1 start1 end1)
                     (%vector-elements 'vector-merge vector2 start2 end2)))

    ;;; (vector-merge! less? to vector1 vector2 [start [start1 [end1 [start2 [end2]]]]])
    ;;; Merges two sorted vectors into another, from its index start on.
    (define-with-defaults (vector-merge! less? to vector1 vector2)
        ((start 0) (start1 0) (end1 #f) (start2 0) (end2 #f))
      (check-procedure vector-merge! less?)
      (unless (vector? to) (%expected 'vector-merge! "a vector" to))
      (%store! 'vector-merge! to start
               (merge-vectors less?
                              (%vector-elements 'vector-merge! vector1 start1 end1)
                              (%vector-elements 'vector-merge! vector2 start2 end2)))
      (if #f #f))

    ;; Runs of equal elements

    (define (first-of-each-run same? elements)
      (let scan ((rest elements) (kept '()))
        (cond ((null? rest) (reverse kept))
              ((and (pair? kept) (same? (car kept) (car rest))) (scan (cdr rest) kept))
              (else (scan (cdr rest) (cons (car rest) kept))))))

    ;;; A new list of the first element of each run of equal ones.
    (define (list-delete-neighbor-dups same? list)
      (check 'list-delete-neighbor-dups same? list)
      (first-of-each-run same? list))

    ;;; Unlinks all but the first element of each run of equal ones, and returns the list.
    (define (list-delete-neighbor-dups! same? list)
      (check 'list-delete-neighbor-dups! same? list)
      (let scan ((kept list))
        (cond ((or (null? kept) (null? (cdr kept))) list)
              ((same? (car kept) (cadr kept)) (set-cdr! kept (cddr kept)) (scan kept))
              (else (scan (cdr kept))))))

    ;;; (vector-delete-neighbor-dups same? vector [start [end]])
    ;;; A new vector of the first element of each run of equal ones, from start up to end.
    (define-on-range (vector-delete-neighbor-dups same? vector) (elements start)
      (list->vector (first-of-each-run same? (vector->list elements))))

    ;;; (vector-delete-neighbor-dups! same? vector [start [end]])
    ;;; Keeps only the first of each run of equal elements, and moves those up to start. It returns
    ;;; the index after the last one kept.
    (define-on-range (vector-delete-neighbor-dups! same? vector) (elements start)
      (let ((kept (list->vector (first-of-each-run same? (vector->list elements)))))
        (vector-copy! vector start kept)
        (+ start (vector-length kept))))

    ;; Selection

    (define (average x y) (/ (+ x y) 2))

    (define (median count kth-least default mean)
      (let ((half (quotient count 2)))
        (cond ((zero? count) default)
              ((odd? count) (kth-least half))
              (else (mean (kth-least (- half 1)) (kth-least half))))))

    ;;; (vector-find-median less? vector default [mean])
    ;;; The middle element in sorted order, or the mean of the middle two. An empty vector gives the
    ;;; default.
    (define-with-defaults (vector-find-median less? vector default) ((mean average))
      (check-procedure vector-find-median less? mean)
      (let ((elements (%vector-elements 'vector-find-median vector 0 #f)))
        (define (kth-least k) (vector-ref (separate-elements less? elements k) k))
        (median (vector-length elements) kth-least default mean)))

    ;;; (vector-find-median! less? vector default [mean])
    ;;; Sorts the vector in place, and returns its median as vector-find-median does.
    (define-with-defaults (vector-find-median! less? vector default) ((mean average))
      (check-procedure vector-find-median! less? mean)
      (let ((sorted (sort-elements less? (%vector-elements 'vector-find-median! vector 0 #f) #f)))
        (vector-copy! vector 0 sorted)
        (median (vector-length sorted) (lambda (k) (vector-ref sorted k)) default mean)))

    (define (check-rank who k limit)
      (unless (and (exact-integer? k) (< -1 k limit))
        (%expected who (string-append "an index below " (number->string limit)) k)))

    ;;; (vector-select! less? vector k [start [end]])
    ;;; The element that would be kth, counting from 0, if those from start up to end were sorted.
    (define-on-range (vector-select! less? vector k) (elements start)
      (check-rank 'vector-select! k (vector-length elements))
      (vector-ref (separate-elements less? elements k) k))

    ;;; (vector-separate! less? vector k [start [end]])
    ;;; Moves the k least of the elements from start up to end to the front of that range.
    (define-on-range (vector-separate! less? vector k) (elements start)
      (check-rank 'vector-separate! k (+ (vector-length elements) 1))
      (when (< 0 k (vector-length elements))
        (vector-copy! vector start (separate-elements less? elements k))))))
