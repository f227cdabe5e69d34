;; SRFI 170: POSIX API. It has files and folders, the state of this process, users and groups,
;; clocks and environment variables.
(define-library (srfi 170)
  (import (scheme base)
          (scheme case-lambda)
          (primitives "srfi205.primitives.srfi_205.stty")
          (primitives "srfi205.primitives.srfi_170.ports")
          (primitives "srfi205.primitives.srfi_170.files")
          (primitives "srfi205.primitives.srfi_170.file_info")
          (primitives "srfi205.primitives.srfi_170.process"))
  (export posix-error? posix-error-name posix-error-message terminal? open-file fd->port
          binary-input textual-input binary-output textual-output binary-input/output
          buffer-none buffer-line buffer-block
          open/append open/create open/exclusive open/nofollow open/truncate

          create-directory create-fifo create-hard-link create-symlink read-symlink rename-file
          delete-directory set-file-owner owner/unchanged group/unchanged set-file-mode
          set-file-times time/now time/unchanged truncate-file real-path file-space
          file-info file-info? file-info:device file-info:inode file-info:mode file-info:nlinks
          file-info:uid file-info:gid file-info:rdev file-info:size file-info:blksize
          file-info:blocks file-info:atime file-info:mtime file-info:ctime
          file-info-directory? file-info-fifo? file-info-symlink? file-info-regular?
          file-info-socket? file-info-device?
          directory-files make-directory-files-generator
          open-directory read-directory close-directory
          temp-file-prefix create-temp-file call-with-temporary-filename

          umask set-umask! current-directory set-current-directory! pid nice
          user-uid user-gid user-effective-uid user-effective-gid user-supplementary-gids
          user-info user-info? user-info:name user-info:uid user-info:gid user-info:home-dir
          user-info:shell user-info:full-name user-info:parsed-full-name
          group-info group-info? group-info:name group-info:gid
          posix-time monotonic-time set-environment-variable! delete-environment-variable!)
  (begin

    ;;; (make-directory-files-generator path [dotfiles])
    ;;; A procedure that gives the names in a folder one by one, and then an eof object.
    (define (make-directory-files-generator path . dotfiles)
      (let ((directory (apply open-directory path dotfiles)))
        (lambda () (read-directory directory))))

    ;;; (temp-file-prefix)
    ;;; A parameter for how temporary files' names start: at first $TMPDIR or /tmp, and the pid.
    (define temp-file-prefix (make-parameter (%temp-file-prefix)))

    ;;; (create-temp-file [prefix])
    ;;; Makes a new empty file that only this user may read or write, and returns its name.
    (define create-temp-file
      (case-lambda
        (() (%create-temp-file (temp-file-prefix)))
        ((prefix) (%create-temp-file prefix))))

    ;;; (call-with-temporary-filename maker [prefix])
    ;;; Calls the maker on new file names until it neither returns #f nor finds that the file exists.
    (define call-with-temporary-filename
      (case-lambda
        ((maker) (call-with-temporary-filename maker (temp-file-prefix)))
        ((maker prefix)
         (let try ((tries 0))
           (let ((name (%call-with-temporary-filename prefix tries)))
             (let-values (((made . more) (guard (e ((%name-taken? e) #f)) (maker name))))
               (if made (apply values made more) (try (+ tries 1)))))))))))
