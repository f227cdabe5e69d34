;; Sends and receives files with XMODEM and YMODEM, on a serial line, a child or a network port.
;; The options are (timeout seconds) for each answer, (tries count) for each block, and for a sender
;; (block-size bytes). A procedure before them is told how many bytes are done, and of how many.
(define-library (ttyscheme transfer)
  (import (scheme base)
          (scheme time)
          (only (srfi 48) format)
          (only (srfi 115) rx regexp-match-submatch)
          (only (ttyscheme bytes) bytevector->u8-list uint-list->bytevector crc)
          (only (ttyscheme dialogue) expect)
          (only (primitives "interpreter.primitives.r7rs.control") %expected)
          (primitives "srfi205.primitives.ttyscheme.transfer"))
  (export xmodem-send xmodem-receive ymodem-send ymodem-receive)
  (begin

    ;;; (xmodem-send port bytes [progress] option ...)
    ;;; Waits for a receiver's request, and sends it the bytevector. It returns the symbol
    ;;; confirmed, or unconfirmed if every block was accepted but the end got no answer.
    (define (xmodem-send port bytes . rest)
      (unless (bytevector? bytes) (%expected 'xmodem-send "a bytevector" bytes))
      (with-transfer 'xmodem-send port rest 128
        (lambda (link)
          (await-request link bytes)
          (send-content link bytes)
          (if (send-last link eot) 'confirmed 'unconfirmed))))

    ;;; (ymodem-send port name bytes [progress] option ...)
    ;;; Waits for a receiver's request, and sends it the bytevector as a file with that name.
    (define (ymodem-send port name bytes . rest)
      (unless (bytevector? bytes) (%expected 'ymodem-send "a bytevector" bytes))
      (with-transfer 'ymodem-send port rest 1024
        (lambda (link)
          ;; If a request is lost, the receiver still waits.
          (define (deliver-and-pause packet what)
            (or (deliver link packet what) (hear link (timeout link) answer)))
          (let ((header (%make-header 'ymodem-send name (bytevector-length bytes))))
            (await-request link bytes)
            (deliver-and-pause (block 0 header (check link)) "the file's name"))
          (send-content link bytes)
          (let ((has-asked (deliver link eot "the end of the file")))
            (set-stage! link 'over) ; The file is safe, and some receivers take only one.
            (when (string? (or has-asked (hear link request-interval answer)))
              (send-last link (block 0 (make-bytevector 128 0) (check link)))))
          'confirmed)))

    ;;; (xmodem-receive port [progress] option ...)
    ;;; Asks for a file, and returns its bytes with the padding that fills the last block.
    (define (xmodem-receive port . rest)
      (with-transfer 'xmodem-receive port rest 0 (lambda (link) (receive-content link #f))))

    ;;; (ymodem-receive port [progress] option ...)
    ;;; Asks for files, and returns a list with a pair of a name and a bytevector for each.
    (define (ymodem-receive port . rest)
      (with-transfer 'ymodem-receive port rest 0
        (lambda (link)
          (set-check! link crc-of)
          (let more ((files '()))
            (let ((header (%parse-header (receive-block link 0 "a file's name"))))
              (transmit link ack)
              (if header
                  (let ((size (and (positive? (cadr header)) (cadr header))))
                    (more (cons (cons (car header) (receive-content link size)) files)))
                  (reverse files)))))))

    ;; What both sides do

    (define eot #u8(4))
    (define ack #u8(6))
    (define nak #u8(21))
    (define want-crc #u8(67))
    (define abort (bytevector-append (make-bytevector 8 24) (make-bytevector 8 8)))

    ;; In seconds.
    (define quiet 0.3)
    (define longest-gap 1)
    (define request-interval 3)

    ;; One side of one transfer. Its stage is starting until the other side has shown itself, and
    ;; then running or over. A receiver's block size is 0.
    (define-record-type <link> (make-link stage check who port progress timeout tries size) #f
      (stage stage set-stage!) (check check set-check!) (who who) (port port) (progress progress)
      (timeout timeout) (tries tries) (size block-size))

    (define (with-transfer who port rest size proceed)
      (let* ((progress (and (pair? rest) (procedure? (car rest)) (car rest)))
             (options (%transfer-options who port (if progress (cdr rest) rest) size))
             (link (apply make-link 'starting #f who port (or progress list) options)))
        (dynamic-wind
          values
          (lambda () (let ((result (proceed link))) (set-stage! link 'over) result))
          (lambda () ; However it is cut short, the other side should not be left to wait.
            (when (eq? (stage link) 'running)
              (set-stage! link 'over)
              (guard (gone (#t #f)) (%transmit who port abort quiet)))))))

    (define (fail link is-late . message) (%give-up (who link) is-late (apply format message)))
    (define (transmit link bytes) (%transmit (who link) (port link) bytes (timeout link)))
    (define (discard-input link) (%gather (who link) (port link) (expt 2 25) 0))
    (define (now) (/ (current-jiffy) (jiffies-per-second)))
    (define (last-moment link) (+ (now) (* (timeout link) (tries link))))

    ;; The text that matches, or #f if none comes in time, and then any other stays in the port.
    ;; At the start, CANs with something after them are noise, or are left from an earlier transfer.
    (define (hear link seconds wanted)
      (define (stop how)
        (let ((was-over (eq? (stage link) 'over)))
          (set-stage! link 'over)
          (if was-over
              (eof-object)
              (fail link #f "the ~a ~a" (if (zero? (block-size link)) "sender" "receiver") how))))
      (expect (port link) seconds
        ((if (eq? (stage link) 'starting) last-cancel cancel) (stop "cancelled the transfer"))
        (wanted => (lambda (match) (regexp-match-submatch match 0)))
        ((eof-object) (stop "went away"))
        (else #f)))

    (define cancel (rx (** 2 99 #\x18) (** 0 99 #\backspace)))
    (define last-cancel (rx ,cancel eos))

    (define (crc-of data) (uint-list->bytevector (list (crc 'xmodem data)) 'big 2))
    (define (checksum-of data) (bytevector (modulo (apply + (bytevector->u8-list data)) 256)))

    (define (block number data check)
      (let ((start (if (= (bytevector-length data) 128) 1 2)) (number (modulo number 256)))
        (bytevector-append (bytevector start number (- 255 number)) data (check data))))

    ;; Sending

    ;; A request stands apart from text, as the C of "eMMC" or "Ctrl-C" does not, and only more
    ;; requests follow it.
    (define request (rx (or (: (or bos cntrl (".:>")) (** 0 9 " ") "C") "CCC" #\x15)))
    (define text-ahead (rx (look-ahead (~ ("C\x15;")))))
    ;; U-Boot refuses a block with a C, as do others that have missed the first.
    (define answer (rx (or #\x6 #\x15 (: bos (** 1 9 "C") eos))))
    (define (last-byte bytes) (bytevector-copy bytes (- (bytevector-length bytes) 1)))
    (define (is-ack? heard) (equal? heard "\x6;"))

    (define (await-request link bytes)
      ((progress link) 0 (bytevector-length bytes))
      (let wait ((deadline (last-moment link)))
        (let ((heard (hear link quiet request)))
          (cond ((and heard (not (hear link quiet text-ahead)))
                 (let ((all (bytevector-append (string->utf8 heard) (discard-input link))))
                   (set-stage! link 'running) ; The latest counts: it may have given up on the CRC.
                   (set-check! link (if (equal? nak (last-byte all)) checksum-of crc-of))))
                ((> (now) deadline) (fail link #t "no receiver asked for the file"))
                (else (unless heard (discard-input link)) (wait deadline))))))

    (define (send-content link bytes)
      (let ((total (bytevector-length bytes)))
        (let next ((done 0) (number 1))
          (when (< done total)
            (let* ((size (if (> (- total done) (- (block-size link) 128)) (block-size link) 128))
                   (end (min total (+ done size)))
                   (data (make-bytevector size 26)))
              (bytevector-copy! data 0 bytes done end)
              (deliver link (block number data (check link)) (format "the block at byte ~a" done))
              ((progress link) end total)
              (next end (+ number 1)))))))

    ;; Some receivers clear their input just after they answer. What has come by then is stale.
    (define (offer link packet seconds)
      (hear link 0.001 cancel)
      (discard-input link)
      (transmit link packet)
      (hear link seconds answer))

    ;; An answer does not say which block it is for. So after a second copy, the ACK may be for the
    ;; first, and one more would put us out of step. Returns any request that ends the wait for it.
    (define (deliver link packet what)
      (let try ((count 1))
        (let* ((start (now)) (heard (offer link packet (timeout link))))
          (cond ((is-ack? heard)
                 (let settle ((seconds (+ quiet (* 2 (- (now) start)))) (left (- count 1)))
                   (let ((heard (and (positive? left) (hear link seconds answer))))
                     (if (is-ack? heard) (settle seconds (- left 1)) heard))))
                ((< count (tries link)) (try (+ count 1)))
                (else (fail link (not heard) "~a was not accepted in ~a tries" what count))))))

    ;; Whether it is confirmed. A receiver that clears the line as it exits, as rx does, can lose
    ;; its own ACK. Text is then probably a shell's prompt, and a second EOT would be its Ctrl-D.
    (define (send-last link packet)
      (set-stage! link 'over)
      (let try ((count 1) (was-silent #f))
        (let ((heard (offer link packet request-interval)))
          (cond ((is-ack? heard) #t)
                ((if heard (eof-object? heard) (or was-silent (u8-ready? (port link)))) #f)
                ((< count (tries link)) (try (+ count 1) (not heard)))
                (else (and heard (fail link #f "the receiver refused the end of the file")))))))

    ;; Receiving

    (define (receive-content link size)
      (let ((content (open-output-bytevector)))
        (let next ((done 0) (number 1))
          ((progress link) done size)
          (cond ((receive-block link number (format "the block at byte ~a" done))
                 => (lambda (data)
                      (let ((count (min (bytevector-length data) (if size (- size done) 1024))))
                        (write-bytevector data content 0 count)
                        (next (+ done count) (+ number 1)))))
                ((and size (< done size))
                 (fail link #f "the file ended after ~a of its ~a bytes" done size))
                (else (transmit link ack) (get-output-bytevector content))))))

    ;; Asks for a block, or accepts the one before it. Returns its data, or #f at the file's end.
    (define (receive-block link number what)
      (define is-first (<= number 1))
      (define deadline (last-moment link))
      (define patience (if is-first (min (timeout link) request-interval) (timeout link)))
      ;; An old sender ignores a C, and waits for the NAK that asks for checksums.
      (define (refusal count)
        (if (and is-first (or (check link) (< count 3) (even? count))) want-crc nak))
      (let try ((reply (if is-first want-crc ack)) (count 1) (faults 0) (previous #f))
        (transmit link reply)
        (let* ((packet (read-packet link patience))
               (data (and packet (data-of link packet (> count 3))))
               ;; One sound block at the first asking is all that needs no time to settle.
               (is-alone (and packet (or (and data (not previous)) (settle link deadline))))
               (is-end (and is-alone (equal? packet eot))))
          (define (is-block? n) (and data (= (bytevector-u8-ref packet 1) (modulo n 256))))
          (define (again reply)
            (let ((faults (if (and packet (> (bytevector-length packet) 1)) (+ faults 1) faults)))
              (when (= faults (tries link))
                (fail link #f "~a was not sound in ~a tries" what faults))
              (when (> (now) deadline) (fail link #t "~a did not come" what))
              (try reply (+ count 1) faults (if is-end 'end 'other))))
          (cond ((is-block? number) data)
                ((or (is-block? (- number 1)) (and is-end (zero? number))) ; Our ACK was lost.
                 (again (if is-first (bytevector-append ack want-crc) ack)))
                (data (fail link #f "the sender skipped ~a" what))
                (is-end (and (not (eq? previous 'end)) (again nak))) ; Noise can make one EOT.
                (else (again (refusal count)))))))

    (define not-text (rx (~ (/ "\t\r ~") ("\x18;\x1b;"))))

    (define (read-packet link seconds)
      (let* ((start (hear link seconds not-text))
             (size (cond ((equal? start "\x1;") 128) ((equal? start "\x2;") 1024) (else #f))))
        (let more ((packet (and start (string->utf8 start))))
          (let* ((whole (and size (+ 3 size (if (eq? (check link) checksum-of) 1 2))))
                 (missing (if size (- whole (bytevector-length packet)) 0))
                 (piece (%gather (who link) (port link) missing longest-gap)))
            (if (equal? piece #u8()) packet (more (bytevector-append packet piece)))))))

    ;; The data of a sound block. The first of those decides the kind of check.
    (define (data-of link packet may-be-old)
      (let* ((end (if (= (bytevector-u8-ref packet 0) 1) 131 1027))
             (extra (- (bytevector-length packet) end))
             (data (and (positive? extra) (bytevector-copy packet 3 end)))
             (kind (or (check link) (if (and may-be-old (= extra 1)) checksum-of crc-of))))
        (and data
             (equal? packet (block (bytevector-u8-ref packet 1) data kind))
             (begin (set-check! link kind) (set-stage! link 'running) data))))

    ;; Waits for a silence, and says whether nothing came before it.
    (define (settle link deadline)
      (let wait ((is-alone #t))
        (if (or (equal? (%gather (who link) (port link) 65536 quiet) #u8()) (> (now) deadline))
            is-alone
            (wait #f))))))
