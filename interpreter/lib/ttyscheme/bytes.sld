;; The bytes of binary protocols: integers and floats in bytevectors under R6RS's names,
;; packets and their framing, hexadecimal text, and CRCs.
(define-library (ttyscheme bytes)
  (import (scheme base)
          (primitives "interpreter.primitives.ttyscheme.bytes")
          (primitives "interpreter.primitives.ttyscheme.crc")
          (primitives "interpreter.primitives.ttyscheme.packets"))
  (export endianness native-endianness bytevector=? bytevector-fill!
          bytevector-u8-ref bytevector-u8-set! bytevector->u8-list u8-list->bytevector
          bytevector-s8-ref bytevector-s8-set! bytevector-u16-ref bytevector-u16-set!
          bytevector-u16-native-ref bytevector-u16-native-set! bytevector-s16-ref
          bytevector-s16-set! bytevector-s16-native-ref bytevector-s16-native-set!
          bytevector-u32-ref bytevector-u32-set! bytevector-u32-native-ref
          bytevector-u32-native-set! bytevector-s32-ref bytevector-s32-set!
          bytevector-s32-native-ref bytevector-s32-native-set! bytevector-u64-ref
          bytevector-u64-set! bytevector-u64-native-ref bytevector-u64-native-set!
          bytevector-s64-ref bytevector-s64-set! bytevector-s64-native-ref
          bytevector-s64-native-set! bytevector-ieee-single-ref bytevector-ieee-single-set!
          bytevector-ieee-single-native-ref bytevector-ieee-single-native-set!
          bytevector-ieee-double-ref bytevector-ieee-double-set! bytevector-ieee-double-native-ref
          bytevector-ieee-double-native-set! bytevector-uint-ref bytevector-uint-set!
          bytevector->uint-list uint-list->bytevector bytevector-sint-ref bytevector-sint-set!
          bytevector->sint-list sint-list->bytevector
          bytevector-pack bytevector-unpack cobs-encode cobs-decode slip-encode slip-decode
          number->hex-string bytevector->hex-string hex-string->bytevector hex-dump crc crc-names)
  (begin

    ;;; (endianness name)
    ;;; The symbol big or little, as R6RS writes it.
    (define-syntax endianness
      (syntax-rules ()
        ((_ name) (%endianness 'name))))))
