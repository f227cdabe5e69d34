;; SRFI 205, judged by Python's termios. The conformance kit has the finer points.
(import (scheme base) (scheme file) (srfi 151) (srfi 205) (ttyscheme python))
(define termios (python-import "termios"))
(define (local-flags . _)
  (python-with ((file (python-send (python-import "io") "open" (python-send (python-import "os") "open" "/dev/pts/N" (python-ref (python-import "os") "O_NOCTTY")))))
    (let ((flags (list-ref (python-send termios "tcgetattr" file) 3)))
      (map (lambda (name) (any-bit-set? (python-ref termios name) flags)) '("ECHO" "ICANON" "ISIG")))))
(define (on-terminal proc) (call-with-input-file "/dev/pts/N" proc)) ;each

(on-terminal (lambda (p) (list (with-raw-mode p local-flags 1 0) (with-rare-mode p local-flags) (without-echo p local-flags) (local-flags)))) ;=> ((#f #f #f) (#f #f #t) (#f #t #t) (#t #t #t))
(on-terminal (lambda (p) (with-raw-mode p (lambda (p) (with-cooked-mode p local-flags)) 1 0))) ;=> (#t #t #t)
(on-terminal (lambda (p) (stty p 'no-isig) (local-flags))) ;=> (#t #t #f)
(on-terminal (lambda (p) (list (terminal? p) (terminal? 0) (terminal-dimensions p) (equal? (terminal-file-name p) "/dev/pts/N")))) ;=> (#t #f (24 80) #t)
(guard (e (#t (list (posix-error? e) (posix-error? 1) (posix-error-name e) (posix-error-number e) (posix-error-procedure e) (posix-error-call e))))
  (open-input-file "absent")) ;=> (#t #f ENOENT 2 open-input-file open)
(guard (e (#t (posix-error-message e))) (open-input-file "absent")) ;=> "No such file or directory"
