;; The procedures of SRFI 1 that call other procedures, or have nothing to check.

(define (optional arguments default)
  (if (pair? arguments) (car arguments) default))

;; Kinds of list

;;; Whether obj is a finite list that ends in the empty list.
(define (proper-list? obj) (list? obj))

;;; Whether obj is neither a proper list nor a circular one.
(define (dotted-list? obj) (not (or (list? obj) (circular-list? obj))))

;;; Whether obj is anything but a pair.
(define (not-pair? obj) (not (pair? obj)))

;; Construction

;;; As cons, with the arguments exchanged.
(define (xcons cdr car) (cons car cdr))

;;; The association list with a new pair in front.
(define (alist-cons key value alist) (cons (cons key value) alist))

;;; A list of the procedure's results for 0 up to n.
(define (list-tabulate n procedure)
  (map procedure (iota n)))

;;; (unfold stop? mapper successor seed [make-tail])
;;; Builds a list. Until (stop? seed) is true, it adds (mapper seed) and goes on to (successor
;;; seed).
(define (unfold stop? mapper successor seed . make-tail)
  (let loop ((seed seed) (results '()))
    (if (stop? seed)
        (append-reverse results (if (pair? make-tail) ((car make-tail) seed) '()))
        (let ((result (mapper seed)))
          (loop (successor seed) (cons result results))))))

;;; (unfold-right stop? mapper successor seed [tail])
;;; As unfold, but the first result comes last.
(define (unfold-right stop? mapper successor seed . tail)
  (append-reverse (unfold stop? mapper successor seed) (optional tail '())))

;;; (zip list ...)
;;; A list of lists: of the first elements, of the second elements, and so on.
(define (zip items . more)
  (apply map list items more))

(define (unzip count rows)
  (apply values (list-tabulate count (lambda (k) (map (lambda (row) (list-ref row k)) rows)))))

;;; A list of the rows' first elements.
(define (unzip1 rows) (unzip 1 rows))
;;; Two lists: of the rows' first and second elements.
(define (unzip2 rows) (unzip 2 rows))
;;; Three lists: of the rows' first to third elements.
(define (unzip3 rows) (unzip 3 rows))
;;; Four lists: of the rows' first to fourth elements.
(define (unzip4 rows) (unzip 4 rows))
;;; Five lists: of the rows' first to fifth elements.
(define (unzip5 rows) (unzip 5 rows))

;; Folding and mapping

;;; (fold procedure seed list ...)
;;; Folds (procedure element ... result) over the lists, from the left.
(define (fold procedure seed items . more)
  (if (null? more)
      (do ((rest items (cdr rest)) (result seed (procedure (car rest) result)))
          ((%ended? 'fold rest) result))
      (fold (spreading procedure) seed (apply zip items more))))

(define (spreading procedure)
  (lambda (row result) (apply procedure (append row (list result)))))

;;; (fold-right procedure seed list ...)
;;; Folds (procedure element ... result) over the lists, from the right.
(define (fold-right procedure seed items . more)
  (if (null? more)
      (fold procedure seed (reverse items))
      (fold-right (spreading procedure) seed (apply zip items more))))

;;; (pair-fold procedure seed list ...)
;;; As fold, but over the lists' pairs. The procedure may change their cdrs.
(define (pair-fold procedure seed items . more)
  (let loop ((lists (cons items more)) (result seed))
    (if (heads 'pair-fold lists)
        (let ((next (tails lists)))
          (loop next ((spreading procedure) lists result)))
        result)))

;;; (pair-fold-right procedure seed list ...)
;;; As fold-right, but over the lists' pairs.
(define (pair-fold-right procedure seed items . more)
  (let loop ((lists (cons items more)))
    (if (heads 'pair-fold-right lists)
        ((spreading procedure) lists (loop (tails lists)))
        seed)))

;;; (pair-for-each procedure list ...)
;;; As for-each, but over the lists' pairs.
(define (pair-for-each procedure items . more)
  (apply pair-fold
         (lambda arguments (apply procedure (drop-right arguments 1)) (if #f #f))
         (if #f #f) items more))

;;; As fold, with the first element as the seed. The identity is the result for an empty list.
(define (reduce procedure identity items)
  (if (%ended? 'reduce items) identity (fold procedure (car items) (cdr items))))

;;; As fold-right, with the last element as the seed. The identity is the result for an empty list.
(define (reduce-right procedure identity items)
  (reduce procedure identity (reverse items)))

;;; (append-map procedure list ...)
;;; The lists that the procedure returns, appended.
(define (append-map procedure items . more)
  (concatenate (apply map procedure items more)))

;;; (filter-map procedure list ...)
;;; The procedure's results that are not #f.
(define (filter-map procedure items . more)
  (filter values (apply map procedure items more)))

;;; (count test list ...)
;;; How many of the elements pass the test.
(define (count test items . more)
  (length (apply filter-map test items more)))

;; Filtering

;;; The elements that pass the test.
(define (filter test items)
  (do ((rest items (cdr rest)) (kept '() (if (test (car rest)) (cons (car rest) kept) kept)))
      ((%ended? 'filter rest) (reverse kept))))

;;; The elements that fail the test.
(define (remove test items)
  (filter (negation test) items))

(define (negation test)
  (lambda (item) (not (test item))))

;;; Two lists: the elements that pass the test, and those that fail it.
(define (partition test items)
  (let loop ((rest items) (in '()) (out '()))
    (cond ((%ended? 'partition rest) (values (reverse in) (reverse out)))
          ((test (car rest)) (loop (cdr rest) (cons (car rest) in) out))
          (else (loop (cdr rest) in (cons (car rest) out))))))

;;; (delete obj list [same?])
;;; The list without the elements that are equal? to obj.
(define (delete obj items . same?)
  (remove (lambda (item) ((optional same? equal?) obj item)) items))

;;; (delete-duplicates list [same?])
;;; The list without the elements that are equal? to an earlier one.
(define (delete-duplicates items . same?)
  (reverse (apply lset-adjoin (optional same? equal?) '() items)))

;;; (alist-delete key alist [same?])
;;; The association list without the pairs for the key.
(define (alist-delete key alist . same?)
  (remove (lambda (pair) ((optional same? equal?) key (car pair))) alist))

;; Searching

;;; The first tail of the list whose car passes the test, or #f.
(define (find-tail test items)
  (cond ((%ended? 'find-tail items) #f)
        ((test (car items)) items)
        (else (find-tail test (cdr items)))))

;;; The first element that passes the test, or #f.
(define (find test items)
  (cond ((find-tail test items) => car) (else #f)))

;;; Two lists: the elements before the first that fails the test, and the rest.
(define (span test items)
  (let loop ((rest items) (front '()))
    (if (and (not (%ended? 'span rest)) (test (car rest)))
        (loop (cdr rest) (cons (car rest) front))
        (values (reverse front) rest))))

;;; Two lists: the elements before the first that passes the test, and the rest.
(define (break test items)
  (span (negation test) items))

;;; The elements before the first that fails the test.
(define (take-while test items)
  (let-values (((front rest) (span test items))) front))

;;; The list from the first element that fails the test.
(define (drop-while test items)
  (or (find-tail (negation test) items) '()))

;; `junction` is and or or. The last call of the test is a tail call.
(define-syntax quantify
  (syntax-rules ()
    ((_ who junction test items more)
     (if (null? more)
         (let loop ((rest items))
           (cond ((%ended? 'who rest) (junction))
                 ((null? (cdr rest)) (test (car rest)))
                 (else (junction (test (car rest)) (loop (cdr rest))))))
         (let loop ((lists (cons items more)))
           (cond ((not (heads 'who lists)) (junction))
                 ((memq '() (tails lists)) (apply test (heads 'who lists)))
                 (else (junction (apply test (heads 'who lists)) (loop (tails lists))))))))))

;;; (any test list ...)
;;; The test's first true result for the elements, or #f.
(define (any test items . more)
  (quantify any or test items more))

;;; (every test list ...)
;;; The test's last result if all the elements pass it, or else #f.
(define (every test items . more)
  (quantify every and test items more))

;;; (list-index test list ...)
;;; The index of the first element that passes the test, or #f.
(define (list-index test items . more)
  (let loop ((lists (cons items more)) (index 0))
    (let ((row (heads 'list-index lists)))
      (and row (if (apply test row) index (loop (tails lists) (+ index 1)))))))

;; Comparing, and lists as sets

(define (neighbours? related? items)
  (or (null? items) (and (every related? items (cdr items)) #t)))

(define (flipped same?)
  (lambda (a b) (same? b a)))

;;; (list= same? list ...)
;;; Whether the lists have the same elements in the same order.
(define (list= same? . lists)
  (neighbours? (lambda (a b) (and (= (length a) (length b)) (every same? a b))) lists))

;;; (lset<= same? list ...)
;;; Whether each list is a subset of the next.
(define (lset<= same? . lists)
  (neighbours? (lambda (a b) (every (lambda (item) (member item b same?)) a)) lists))

;;; (lset= same? list ...)
;;; Whether the lists are equal as sets.
(define (lset= same? . lists)
  (neighbours? (lambda (a b) (and (lset<= same? a b) (lset<= (flipped same?) b a))) lists))

;;; (lset-adjoin same? list obj ...)
;;; The list with those of the objects that it lacks added in front.
(define (lset-adjoin same? items . objs)
  (fold (lambda (obj set) (if (member obj set (flipped same?)) set (cons obj set))) items objs))

;;; (lset-union same? list ...)
;;; The elements that are in any of the lists.
(define (lset-union same? . lists)
  (reduce (lambda (b a) (if (null? a) b (apply lset-adjoin same? a b))) '() lists))

(define (holder same? quantifier lists)
  (lambda (item) (quantifier (lambda (other) (member item other same?)) lists)))

;;; (lset-intersection same? list other ...)
;;; The elements of the list that are in all of the others.
(define (lset-intersection same? items . others)
  (filter (holder same? every others) items))

;;; (lset-difference same? list other ...)
;;; The elements of the list that are in none of the others.
(define (lset-difference same? items . others)
  (remove (holder same? any others) items))

;;; (lset-diff+intersection same? list other ...)
;;; Two lists: the elements of the list that are in none of the others, and the rest.
(define (lset-diff+intersection same? items . others)
  (partition (negation (holder same? any others)) items))

;;; (lset-xor same? list ...)
;;; The elements that are in an odd number of the lists.
(define (lset-xor same? . lists)
  (reduce (lambda (b a) (append (lset-difference same? a b) (lset-difference same? b a)))
          '()
          lists))
