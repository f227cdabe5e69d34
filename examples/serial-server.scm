#!/usr/bin/env ttyscheme
;; Shares a serial device over TCP. Every client gets all that the device sends, and may write to it.
;; Clients stay connected while the device is unplugged, and what they send meanwhile is dropped.

(define-options "Shares a serial device over TCP, as socket://ADDRESS:PORT."
  (operand device string "The serial device: a path, or one such as usb:0403:6001")
  (operand speed (integer 1) "Bits per second" 115200)
  (option (port #\p) (integer 0 65535) "The TCP port; 0 picks a free one" 7000)
  (option (address #\a) string "Where to listen; whoever can reach it can use the device" "127.0.0.1"))

(define line #f)
(define clients '())

(define (say . parts)
  (apply format (current-error-port) parts)
  (newline (current-error-port)))

;; Returns #f if a port fails, or if another task closes it.
(define (try procedure . arguments)
  (guard (e ((error-object? e) #f))
    (apply procedure arguments)))

(define (for-each-piece procedure source)
  (let ((bytes (try read-available source)))
    (when (bytevector? bytes)
      (procedure bytes)
      (for-each-piece procedure source))))

(define (tell-clients bytes)
  (for-each (lambda (client) (unless (try write-bytevector bytes client) (close-port client)))
            clients))

(define (tell-device bytes)
  (unless (and line (try write-bytevector bytes line))
    (say "dropped ~a bytes, since the device is away" (bytevector-length bytes))))

(define (serve-device)
  (set! line (open-serial-port device speed '(open-timeout #f)))
  (say "opened ~a" device)
  (for-each-piece tell-clients line)
  (close-port line)
  (set! line #f)
  (say "lost ~a" device)
  (sleep 0.1)
  (serve-device))

(define (serve-client client)
  ;; A client that is too far behind for the kernel to buffer is cut off, and holds up nobody.
  (set-port-write-timeout! client 0)
  (set! clients (cons client clients))
  (say "joined: ~a" client)
  (for-each-piece tell-device client)
  (sleep 1)                             ; One that has only stopped sending may want the reply.
  (set! clients (delete client clients))
  (close-port client)
  (say "left: ~a" client))

(let ((listener (tcp-listen port address)))
  (say "listening on ~a:~a" address (tcp-listener-port listener))
  (call-with-tasks
    (lambda (start)
      (start serve-device)
      (let next ()
        (let ((client (try tcp-accept listener)))   ; It fails while we have no descriptor to spare.
          (if client (start serve-client client) (sleep 0.1)))
        (next)))))
