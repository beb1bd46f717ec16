#lang racket/base

;; racket first_counterexample.rkt MODULE GENERATOR SECONDS
;; Runs one generator of one of Redex's benchmark modules until its property fails, and prints the
;; CPU seconds that took, or "none". Loading the module is not counted.

(define-values (model generator cap) (vector->values (current-command-line-arguments)))

(define (from submodule name)
  (dynamic-require `(submod ,(string->symbol model) generators ,submodule) name))

(define generate ((from (string->symbol generator) 'get-generator)))
(define holds? (from 'check-mod 'check))

(random-seed 1)
(collect-garbage)
(define start (current-process-milliseconds))
(define (spent) (/ (- (current-process-milliseconds) start) 1000.0))

;; One term may take longer than the cap, so the search has a thread of its own.
(define found #f)
(define search
  (thread (λ () (let next () (if (holds? (generate)) (next) (set! found (spent)))))))
(let wait ()
  (unless (or (sync/timeout 0.05 search) (> (spent) (string->number cap)))
    (wait)))
(when (and (thread-dead? search) (not found))
  (exit 1))
(displayln (or found "none"))
