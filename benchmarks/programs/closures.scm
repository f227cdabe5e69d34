;; Closures: compiles a little language into them, and runs a program in it.
(import (scheme base) (scheme cxr) (scheme write))

(define (compile form names)
  (define (part k) (compile (list-ref form k) names))
  (cond ((number? form) (lambda (frame) form))
        ((symbol? form)
         (let ((k (- (length names) (length (memq form names)))))
           (lambda (frame) (vector-ref frame k))))
        (else
         (case (car form)
           ((while) (let ((test (part 1)) (body (part 2)))
                      (lambda (frame) (let loop () (when (test frame) (body frame) (loop))))))
           ((both) (let ((a (part 1)) (b (part 2))) (lambda (frame) (a frame) (b frame))))
           ((if) (let ((test (part 1)) (a (part 2)) (b (part 3)))
                   (lambda (frame) (if (test frame) (a frame) (b frame)))))
           ((set) (let ((k (- (length names) (length (memq (cadr form) names)))) (value (part 2)))
                    (lambda (frame) (vector-set! frame k (value frame)))))
           (else (let ((operate (cdr (assq (car form) operators))) (a (part 1)) (b (part 2)))
                   (lambda (frame) (operate (a frame) (b frame)))))))))

(define operators `((+ . ,+) (* . ,*) (< . ,<) (= . ,=) (div . ,quotient) (mod . ,remainder)))

(define collatz
  '(while (< start 3000)
     (both (both (set start (+ start 1)) (set n start))
           (while (< 1 n)
             (both (set steps (+ steps 1))
                   (if (= (mod n 2) 0) (set n (div n 2)) (set n (+ (* n 3) 1))))))))

(let ((frame (vector 0 0 0)))
  ((compile collatz '(start n steps)) frame)
  (display (vector-ref frame 2)))
