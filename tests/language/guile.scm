;; Runs cases of the tables in Guile. The named file has three strings for each: its place, its
;; source, which starts with an import, and the values that it expects.
(use-modules ((scheme eval) #:select (environment)))

(define (read-all port)
  (let ((datum (read port)))
    (if (eof-object? datum) '() (cons datum (read-all port)))))

;; Our bytes library has the names of R6RS.
(define (in-guile library)
  (if (equal? library '(ttyscheme bytes)) '(rnrs bytevectors) library))

(define (values-of source)
  (let* ((forms (call-with-input-string source read-all))
         ;; Guile warns of each name that two libraries export.
         (top (parameterize ((current-warning-port (%make-void-port "w")))
                (apply environment (map in-guile (cdar forms))))))
    (let run ((forms (cdr forms)))
      (let ((results (parameterize ((current-warning-port (%make-void-port "w")))
                       (call-with-values (lambda () (eval (car forms) top)) list))))
        (if (null? (cdr forms)) results (run (cdr forms)))))))

(let next ((strings (call-with-input-file (cadr (command-line)) read-all #:encoding "UTF-8"))
           (agreed 0))
  (if (null? strings)
      (format #t "~a agree~%" agreed)
      (let* ((got (catch #t (lambda () (values-of (cadr strings))) list))
             (agrees? (equal? got (call-with-input-string (caddr strings) read-all))))
        (unless agrees? (format #t "~a: Guile gives ~s~%" (car strings) got))
        (next (cdddr strings) (if agrees? (+ agreed 1) agreed)))))
