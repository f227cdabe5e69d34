;; Flags and speeds are their native integers, and a termios is a state of the terminal core.

;;; Returns its argument, because flags and speeds are plain integers here.
(define (toWord value) (bitwise-ior value))
;;; The union of a list of flags.
(define (flags sets) (apply bitwise-ior sets))
;;; The flags of b that are not in a.
(define (clear a b) (bitwise-andc1 a b))
;;; Whether all the flags of a are in b.
(define (allSet a b) (every-bit-set? a b))
;;; Whether any flag of a is in b.
(define (anySet a b) (any-bit-set? a b))

;;; (*.fromWord word)
;;; The flags in an integer, without the bits that are not flags.

;;; (*.intersect list)
;;; The intersection of a list of flags.

(define-syntax define-flag-sets
  (syntax-rules ()
    ((_ (all from-word intersect) ...)
     (begin (define (from-word word) (bitwise-and all word)) ...
            (define (intersect sets) (if (null? sets) all (apply bitwise-and sets))) ...))))

(define-flag-sets
  (all-input-flags I.fromWord I.intersect)
  (all-output-flags O.fromWord O.intersect)
  (all-control-flags C.fromWord C.intersect)
  (all-local-flags L.fromWord L.intersect))

(define-record-type cc (make-cc bytes) cc? (bytes cc-bytes))

(define (bytes-of who chars)
  (if (cc? chars) (cc-bytes chars) (%expected who "control characters" chars)))

(define (subscript who index)
  (if (and (exact-integer? index) (< -1 index NCCS))
      index
      (%expected who "an index below V.nccs" index)))

;;; Control characters from a list of (index . char) or (index char). The others are NUL.
(define (V.cc entries)
  (V.update (make-cc (make-bytevector NCCS 0)) entries))

;;; A copy of the control characters, with the changes in a list such as V.cc takes.
(define (V.update chars entries)
  (let ((bytes (bytevector-copy (bytes-of 'V.update chars))))
    (for-each (lambda (entry)
                (let ((index (subscript 'V.update (car entry)))
                      (char (if (pair? (cdr entry)) (cadr entry) (cdr entry))))
                  (bytevector-u8-set! bytes index (char->integer char))))
              entries)
    (make-cc bytes)))

;;; The control character at an index.
(define (V.sub chars index)
  (integer->char (bytevector-u8-ref (bytes-of 'V.sub chars) (subscript 'V.sub index))))

;;; LESS
;;; What compareSpeed gives if the first is slower.
(define LESS 'LESS)
;;; EQUAL
;;; What compareSpeed gives for equal speeds.
(define EQUAL 'EQUAL)
;;; GREATER
;;; What compareSpeed gives if the first is faster.
(define GREATER 'GREATER)

;;; Compares two speeds, and returns LESS, EQUAL or GREATER.
(define (compareSpeed a b)
  (let ((a (%code->speed 'compareSpeed a)) (b (%code->speed 'compareSpeed b)))
    (cond ((< a b) LESS) ((= a b) EQUAL) (else GREATER))))

;;; The settings of a terminal, as a value.
(define (termios iflag oflag cflag lflag chars ispeed ospeed)
  (%make-state 'termios iflag oflag cflag lflag (bytes-of 'termios chars)
               (%code->speed 'termios ispeed) (%code->speed 'termios ospeed)))

;;; Seven values: the arguments of termios.
(define (fieldsOf settings)
  (apply values (map (lambda (get) (get settings))
                     (list getiflag getoflag getcflag getlflag getcc CF.getispeed CF.getospeed))))

;;; The input flags.
(define (getiflag settings) (field 'getiflag settings 'iflag))
;;; The output flags.
(define (getoflag settings) (field 'getoflag settings 'oflag))
;;; The control flags.
(define (getcflag settings) (C.fromWord (field 'getcflag settings 'cflag)))
;;; The local flags.
(define (getlflag settings) (field 'getlflag settings 'lflag))
;;; The control characters.
(define (getcc settings) (make-cc (field 'getcc settings 'cc)))
;;; The input speed.
(define (CF.getispeed settings) (%speed->code (field 'CF.getispeed settings 'ispeed)))
;;; The output speed.
(define (CF.getospeed settings) (%speed->code (field 'CF.getospeed settings 'ospeed)))

;;; A copy of the settings with another input speed.
(define (CF.setispeed settings speed)
  (with-field 'CF.setispeed settings 'ispeed (%code->speed 'CF.setispeed speed)))
;;; A copy of the settings with another output speed.
(define (CF.setospeed settings speed)
  (with-field 'CF.setospeed settings 'ospeed (%code->speed 'CF.setospeed speed)))

;;; The settings of a port or a descriptor.
(define (TC.getattr file) (%tcgetattr 'TC.getattr file))
;;; Changes a terminal's settings. The timing is TC.sanow, TC.sadrain or TC.saflush.
(define (TC.setattr file timing settings) (%tcsetattr 'TC.setattr file timing settings))
