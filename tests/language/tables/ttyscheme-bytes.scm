;; These are R6RS's. The top bit of each byte is set, so that a signed field is negative.
(import (scheme base) (ttyscheme bytes))
(define sample (bytevector #x81 #x82 #x83 #x84 #x85 #x86 #x87 #x88 #x89))
(define (hex . numbers) (map (lambda (n) (number->string n 16)) numbers))
(define (stored size store! . more) (let ((b (make-bytevector size 0))) (apply store! b more) b))
(define (natively size store! load number)
  (let ((b (stored size store! 0 number))) (load b 0 (native-endianness))))
(define (natively-read size store! load number) (load (stored size store! 0 number (native-endianness)) 0)) ;each

(list (endianness big) (endianness little) (bytevector=? #u8(1 2) #u8(1 2)) (bytevector=? #u8(1 2) #u8(1 3))) ;=> (big little #t #f)
(define b (u8-list->bytevector '(1 2))) (define was (bytevector->u8-list b)) (bytevector-fill! b -2) (list was b) ;=> ((1 2) #u8(254 254))
(list (bytevector-s8-ref sample 1) (stored 2 bytevector-s8-set! 1 -2)) ;=> (-126 #u8(0 254))
(hex (bytevector-u16-ref sample 1 'big) (bytevector-u32-ref sample 1 'little) (bytevector-u64-ref sample 1 'big) (bytevector-uint-ref sample 1 'little 3)) ;=> ("8283" "85848382" "8283848586878889" "848382")
(hex (bytevector-s16-ref sample 1 'little) (bytevector-s32-ref sample 1 'big) (bytevector-s64-ref sample 1 'little) (bytevector-sint-ref sample 1 'big 3)) ;=> ("-7c7e" "-7d7c7b7b" "-767778797a7b7c7e" "-7d7c7c")
(list (stored 3 bytevector-u16-set! 1 #xff02 'big) (stored 5 bytevector-u32-set! 1 #xff000002 'little) (stored 8 bytevector-u64-set! 0 #xff00000000000002 'big)) ;=> (#u8(0 255 2) #u8(0 2 0 0 255) #u8(255 0 0 0 0 0 0 2))
(list (stored 3 bytevector-s16-set! 1 -2 'big) (stored 5 bytevector-s32-set! 1 -2 'little) (stored 8 bytevector-s64-set! 0 -2 'big)) ;=> (#u8(0 255 254) #u8(0 254 255 255 255) #u8(255 255 255 255 255 255 255 254))
(list (stored 4 bytevector-uint-set! 1 #xff0102 'big 3) (stored 4 bytevector-sint-set! 1 -2 'little 3)) ;=> (#u8(0 255 1 2) #u8(0 254 255 255))
(list (stored 5 bytevector-ieee-single-set! 1 -2.5 'big) (stored 8 bytevector-ieee-double-set! 0 -2.5 'little)) ;=> (#u8(0 192 32 0 0) #u8(0 0 0 0 0 0 4 192))
(list (bytevector-ieee-single-ref #u8(9 0 0 32 192) 1 'little) (bytevector-ieee-double-ref #u8(192 4 0 0 0 0 0 0) 0 'big)) ;=> (-2.5 -2.5)
(list (natively 2 bytevector-u16-native-set! bytevector-u16-ref 65534) (natively 4 bytevector-u32-native-set! bytevector-u32-ref 4294967294) (natively 8 bytevector-u64-native-set! bytevector-u64-ref 18446744073709551614)) ;=> (65534 4294967294 18446744073709551614)
(list (natively 2 bytevector-s16-native-set! bytevector-s16-ref -2) (natively 4 bytevector-s32-native-set! bytevector-s32-ref -3) (natively 8 bytevector-s64-native-set! bytevector-s64-ref -4)) ;=> (-2 -3 -4)
(list (natively 4 bytevector-ieee-single-native-set! bytevector-ieee-single-ref 1.5) (natively 8 bytevector-ieee-double-native-set! bytevector-ieee-double-ref .1)) ;=> (1.5 0.1)
(list (natively-read 2 bytevector-u16-set! bytevector-u16-native-ref 65534) (natively-read 4 bytevector-u32-set! bytevector-u32-native-ref 4294967294) (natively-read 8 bytevector-u64-set! bytevector-u64-native-ref 18446744073709551614)) ;=> (65534 4294967294 18446744073709551614)
(list (natively-read 2 bytevector-s16-set! bytevector-s16-native-ref -2) (natively-read 4 bytevector-s32-set! bytevector-s32-native-ref -3) (natively-read 8 bytevector-s64-set! bytevector-s64-native-ref -4)) ;=> (-2 -3 -4)
(list (natively-read 4 bytevector-ieee-single-set! bytevector-ieee-single-native-ref 1.5) (natively-read 8 bytevector-ieee-double-set! bytevector-ieee-double-native-ref .1)) ;=> (1.5 0.1)
(list (bytevector->uint-list #u8(1 2 255 254) 'big 2) (bytevector->sint-list #u8(1 2 254 255) 'little 2)) ;=> ((258 65534) (513 -2))
(list (uint-list->bytevector '(258 65534) 'big 2) (sint-list->bytevector '(513 -2) 'little 2)) ;=> (#u8(1 2 255 254) #u8(1 2 254 255))

;; Guile lacks the rest. The dump is that of hexdump -C, and the CRCs are from their catalogue.
(import (scheme base) (ttyscheme bytes)) ;each
(list (number->hex-string 171) (number->hex-string 171 4) (bytevector->hex-string #u8(1 171)) (bytevector->hex-string #u8(1 171) ":")) ;=> ("ab" "00ab" "01ab" "01:ab")
(map hex-string->bytevector '("01aB" "01 ab" "01:ab-02,03" "")) ;=> (#u8(1 171) #u8(1 171) #u8(1 171 2 3) #u8())
(define p (open-output-string)) (hex-dump #u8(79 75 13) p) (read-line (open-input-string (get-output-string p))) ;=> "00000000  4f 4b 0d                                          |OK.|"
(list (= (crc 'modbus (string->utf8 "123456789")) #x4b37) (= (crc 'crc-32 (string->utf8 "-123456789-") 1 10) #xcbf43926) (car (memq 'xmodem (crc-names)))) ;=> (#t #t xmodem)
