#!/usr/bin/env ttyscheme
;; Shows what read-key makes of each key, paste and resize.

(define (show-keys port)
  (let ((key (read-key port)))
    (unless (or (eof-object? key) (memv key '(#\q #\x03)))
      ;; In raw mode a newline does not return the cursor by itself.
      (format #t "~s\r\n" key)
      (show-keys port))))

(with-raw-mode (current-input-port)
  (lambda (port)
    (with-bracketed-paste
      (lambda ()
        (display "Press keys; q leaves.\r\n")
        (show-keys port))))
  1 0)
