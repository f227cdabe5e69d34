;; SRFI 170, judged by Python's os, pwd and grp.
(import (scheme base) (scheme file) (only (srfi 19) make-time time-utc time-second time-nanosecond) (srfi 170) (ttyscheme file) (ttyscheme python))
(define (python module name . arguments) (apply python-call/raw (python-ref (python-import module) name) arguments))
(define (os name . arguments) (python->scheme (apply python "os" name arguments)))
(define (agree? ours theirs getters names)
  (equal? (map (lambda (get) (get ours)) getters) (map (lambda (name) (python-ref theirs name)) names)))
(define (put text flags) (call-with-port (open-file "a" textual-output flags) (lambda (p) (write-string text p))))
(define (failure thunk) (guard (e ((posix-error? e) (posix-error-name e))) (thunk)))
(put "four" open/create) ;each

(create-hard-link "a" "b")
(map (lambda (path)
       (agree? (file-info path #t) (python "os" "stat" path)
               (list file-info:device file-info:inode file-info:mode file-info:nlinks file-info:uid file-info:gid file-info:rdev file-info:size file-info:blksize file-info:blocks)
               '("st_dev" "st_ino" "st_mode" "st_nlink" "st_uid" "st_gid" "st_rdev" "st_size" "st_blksize" "st_blocks")))
     '("a" "/dev/null")) ;=> (#t #t)
(define (nanoseconds get) (lambda (info) (+ (* (time-second (get info)) 1000000000) (time-nanosecond (get info)))))
(os "utime" "a" (python-call/raw (python-ref (python-import "builtins") "tuple") '(1.5 2.25)))
(agree? (file-info "a" #t) (python "os" "stat" "a") (map nanoseconds (list file-info:atime file-info:mtime file-info:ctime)) '("st_atime_ns" "st_mtime_ns" "st_ctime_ns")) ;=> #t
(create-directory "folder") (create-fifo "pipe") (create-symlink "a" "link")
(python-with ((socket (python "socket" "socket" (python-ref (python-import "socket") "AF_UNIX")))) (python-send socket "bind" "socket"))
(map (lambda (is?) (apply append (map (lambda (path) (if (is? (file-info path #f)) (list path) '())) '("a" "folder" "pipe" "link" "socket" "/dev/null"))))
     (list file-info-regular? file-info-directory? file-info-fifo? file-info-symlink? file-info-socket? file-info-device?)) ;=> (("a") ("folder") ("pipe") ("link") ("socket") ("/dev/null"))
(list (file-info? (file-info "a" #t)) (file-info? "a") (user-info? (user-info 0)) (user-info? (group-info 0)) (group-info? (group-info 0)) (group-info? (user-info 0))) ;=> (#t #f #t #f #t #f)
(map (lambda (flags) (put "four" open/truncate) (put "2" flags) (file->string "a")) (list 0 open/append open/truncate)) ;=> ("2our" "four2" "2")
(create-symlink "a" "link")
(list (failure (lambda () (put "" (+ open/create open/exclusive)))) (failure (lambda () (open-file "link" textual-input open/nofollow)))) ;=> (EEXIST ELOOP)
(define (written-at-once buffering)
  (call-with-port (open-file "a" textual-output open/truncate #o644 buffering)
    (lambda (p) (write-string "a\n" p) (write-string "b" p) (file-info:size (file-info "a" #t)))))
(map written-at-once (list buffer-none buffer-line buffer-block)) ;=> (3 2 0)
(map (lambda (type) (call-with-port (open-file "a" type 0) (lambda (p) (list (input-port? p) (output-port? p)))))
     (list textual-input binary-input textual-output binary-output binary-input/output)) ;=> ((#t #f) (#t #f) (#f #t) (#f #t) (#t #t))
(define fd (os "open" "a" 0)) (define p (fd->port fd textual-input)) (os "close" fd) (call-with-port p read-line) ;=> "four"
(set-file-owner "a" owner/unchanged group/unchanged) (define info (file-info "a" #t))
(list (= (file-info:uid info) (os "geteuid")) (= (file-info:gid info) (os "getegid")) (failure (lambda () (set-file-owner "absent" owner/unchanged group/unchanged)))) ;=> (#t #t ENOENT)
(equal? (list (pid) (user-uid) (user-gid) (user-effective-uid) (user-effective-gid) (user-supplementary-gids))
        (map os '("getpid" "getuid" "getgid" "geteuid" "getegid" "getgroups"))) ;=> #t
(map (lambda (name)
       (agree? (user-info name) (python "pwd" "getpwnam" name)
               (list user-info:name user-info:uid user-info:gid user-info:home-dir user-info:shell user-info:full-name)
               '("pw_name" "pw_uid" "pw_gid" "pw_dir" "pw_shell" "pw_gecos")))
     '("root" "nobody")) ;=> (#t #t)
(equal? (user-info:parsed-full-name (user-info 0)) (python-send (python-ref (python "pwd" "getpwuid" 0) "pw_gecos") "split" ",")) ;=> #t
(agree? (group-info "tty") (python "grp" "getgrnam" "tty") (list group-info:name group-info:gid) '("gr_name" "gr_gid")) ;=> #t
(define name (parameterize ((temp-file-prefix "mine.")) (create-temp-file))) (list (substring name 0 5) (file->string name)) ;=> ("mine." "")
(define tries 0) (guard (e (#t tries)) (call-with-temporary-filename (lambda (name) (set! tries (+ tries 1)) #f))) ;=> 100
(define old (os "umask" #o027)) (define seen (umask)) (set-umask! #o072) (list seen (os "umask" old)) ;=> (23 58)
(< -60 (- (time-second (posix-time)) (python->scheme (python "time" "time"))) 60) ;=> #t
