;; Floats: the area of the Mandelbrot set, and an orbit.
(import (scheme base) (scheme inexact) (scheme write))

(define (escapes? x y)
  (let loop ((a 0.0) (b 0.0) (n 0))
    (cond ((> (+ (* a a) (* b b)) 4.0) #t)
          ((= n 100) #f)
          (else (loop (+ (- (* a a) (* b b)) x) (+ (* 2.0 a b) y) (+ n 1))))))

(define (area size)
  (do ((i 0 (+ i 1))
       (inside 0 (do ((j 0 (+ j 1))
                      (inside inside (if (escapes? (- (/ (* 3.0 i) size) 2.0)
                                                   (- (/ (* 3.0 j) size) 1.5))
                                         inside
                                         (+ inside 1))))
                     ((= j size) inside))))
      ((= i size) inside)))

(define (orbit steps)
  (let loop ((x 1.0) (y 0.0) (u 0.0) (v 1.1) (n 0))
    (let* ((r (sqrt (+ (* x x) (* y y))))
           (pull (/ -0.001 (* r r r)))
           (u (+ u (* pull x)))
           (v (+ v (* pull y))))
      (if (= n steps)
          (exact (round (* 1000 r)))
          (loop (+ x (* u 0.001)) (+ y (* v 0.001)) u v (+ n 1))))))

(display (list (area 220) (orbit 300000)))
