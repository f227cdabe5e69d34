;; Strings: builds a text, cuts it into words, counts them and enciphers it.
(import (scheme base) (scheme char) (scheme write))

(define (text count)
  (let ((out (open-output-string)))
    (do ((n 0 (+ n 1))) ((= n count) (get-output-string out))
      (write-string (string-append "Word" (number->string (modulo (* n n) 37))) out)
      (write-char (if (zero? (modulo n 9)) #\newline #\space) out))))

(define (words text)
  (let loop ((start 0) (at 0) (found '()))
    (cond ((= at (string-length text)) (reverse found))
          ((char-whitespace? (string-ref text at))
           (loop (+ at 1) (+ at 1) (cons (string-downcase (substring text start at)) found)))
          (else (loop start (+ at 1) found)))))

(define (tally words)
  (let ((counts '()))
    (for-each (lambda (word)
                (let ((entry (assoc word counts)))
                  (if entry
                      (set-cdr! entry (+ (cdr entry) 1))
                      (set! counts (cons (cons word 1) counts)))))
              words)
    counts))

(define (rotate char)
  (if (char<=? #\a char #\z)
      (integer->char (+ 97 (modulo (- (char->integer char) 84) 26)))
      char))

(let ((sample (text 60000)))
  (write (list (assoc "word1" (tally (words sample)))
               (substring (list->string (map rotate (string->list sample))) 0 11))))
