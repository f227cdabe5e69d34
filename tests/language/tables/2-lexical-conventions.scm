'(a #;b c #| d #| e |# |# f) ;=> (a c f)
'(a #;#;b c d) ;=> (a d)
'(a . #;b c #;d) ;=> (a . c)
'[a (b [c])] ;=> (a (b (c)))
'(a'b`c,d) ;=> (a (quote b) (quasiquote c) (unquote d))
'(|a b| |\x41;\|| || + - ... +a -> .a) ;=> (|a b| |A\|| || + - ... +a -> .a)
(list 'Abc #!fold-case 'Abc #\NewLine '|Abc| #!no-fold-case 'Abc) ;=> (Abc abc #\newline Abc Abc)
(list #\a #\space #\x41 #\x #\( #\' #\, #\λ #\x3 #\delete) ;=> (#\a #\space #\A #\x #\( #\' #\, #\λ #\x03 #\delete)
"a\x41;\t\\\"\
    b" ;=> "aA\t\\\"b"
(list #t #true #F #false) ;=> (#t #t #f #f)
'#0=(a b . #0#) ;=> #0=(a b . #0#)
(let ((x '(#1=(a) #1#))) (eq? (car x) (cadr x))) ;=> #t
'#0=#(1 #0#) ;=> #0=#(1 #0#)
(list #u8(0 255) #(a (b))) ;=> (#u8(0 255) #(a (b)))
'(a . b c) ;!! unexpected second datum after a dot
'( . a) ;!! unexpected '.'
'(a] ;!! ']' does not match the '('
) ;!! unexpected ')'
#u8(256) ;!! only integers from 0 to 255
'#1# ;!! undefined datum label
'#0=#0# ;!! cannot stand only for itself
#\nosuch ;!! unknown character
#\xD800 ;!! not a Unicode scalar value
"\e[0m" ;!! as in \x1b;
#:key ;!! unknown syntax
(display “hello”) ;!! U+201C (left double quotation mark) outside a string; use " instead
