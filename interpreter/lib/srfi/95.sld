;; SRFI 95: Sorting and Merging. It sorts lists, vectors, strings and bytevectors, stably, and by a
;; key if one is given.
(define-library (srfi 95)
  (import (scheme base)
          (ttyscheme internal defaults)
          (ttyscheme internal sorting)
          (primitives "interpreter.primitives.srfi.sorting"))
  (export sort sort! sorted? merge merge!)
  (begin

    (define-syntax checked-sort
      (syntax-rules ()
        ((_ who algorithm sequence less? key)
         (let ((elements (%elements 'who sequence)))
           (check-procedure who less?)
           (when key (check-procedure who key))
           (algorithm less? elements key)))))

    (define-syntax checked-merge
      (syntax-rules ()
        ((_ who algorithm list1 list2 less? key)
         (begin (%list-elements 'who list1)
                (%list-elements 'who list2)
                (check-procedure who less?)
                (when key (check-procedure who key))
                (algorithm less? list1 list2 key)))))

    ;;; (sort sequence less? [key])
    ;;; A new sequence of the same kind, in the order that less? gives the elements or their keys.
    (define-with-defaults (sort sequence less?) ((key #f))
      (%sequence-like sequence (checked-sort sort sort-elements sequence less? key)))

    ;;; (sort! sequence less? [key])
    ;;; Sorts the sequence in place, even if it is a list, and returns it.
    (define-with-defaults (sort! sequence less?) ((key #f))
      (%store! 'sort! sequence 0 (checked-sort sort! sort-elements sequence less? key)))

    ;;; (sorted? sequence less? [key])
    ;;; Whether no element is less than the one before it.
    (define-with-defaults (sorted? sequence less?) ((key #f))
      (checked-sort sorted? elements-sorted? sequence less? key))

    ;;; (merge list1 list2 less? [key])
    ;;; A new sorted list of the elements of two sorted lists. In a tie, those of list1 come first.
    (define-with-defaults (merge list1 list2 less?) ((key #f))
      (checked-merge merge merge-lists list1 list2 less? key))

    ;;; (merge! list1 list2 less? [key])
    ;;; Merges two sorted lists by relinking their pairs, and returns the result.
    (define-with-defaults (merge! list1 list2 less?) ((key #f))
      (checked-merge merge! merge-lists! list1 list2 less? key))))
