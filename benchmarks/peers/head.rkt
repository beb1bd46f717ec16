#lang racket/base
;; Coloured head reduction in PLT Redex, by substitution on de Bruijn terms.
;;
;;   racket head.rkt FILE
;;
;; reads s-expressions and prints `INTERACTIONS SILENT RESULT` for each, then `seconds S`.

(require racket/file racket/match redex/reduction-semantics)

(define-language Checkers
  (t u ::= n x (lam c t) (app c t u))
  (c d ::= black white)
  (n k ::= natural)
  (x ::= variable-not-otherwise-mentioned))

;; No contracts, so that no call checks its terms a second time. Matching subterms with `any` and
;; switching the cache off were both tried, and made no clear difference.

(define-metafunction Checkers
  [(shift (app c t u) n k) (app c (shift t n k) (shift u n k))]
  [(shift (lam c t) n k) (lam c (shift t n ,(add1 (term k))))]
  [(shift n_i n k) ,(+ (term n_i) (term n)) (side-condition (>= (term n_i) (term k)))]
  [(shift t n k) t])

(define-metafunction Checkers
  [(subst (app c t u) k u_v) (app c (subst t k u_v) (subst u k u_v))]
  [(subst (lam c t) k u_v) (lam c (subst t ,(add1 (term k)) u_v))]
  [(subst 0 0 u_v) u_v]
  [(subst k k u_v) (shift u_v k 0)]
  [(subst n k u_v) ,(sub1 (term n)) (side-condition (> (term n) (term k)))]
  [(subst t k u_v) t])

(define-metafunction Checkers
  [(cost c c) 0]
  [(cost c d) 1])

(define-judgment-form Checkers
  #:mode (head-step I O O)

  [----------------------------------------------------------- "beta"
   (head-step (app d (lam c t) u) (subst t 0 u) (cost c d))]

  [(head-step (app c t u) t_next k)
   ----------------------------------------------------------- "function"
   (head-step (app d (app c t u) u_v) (app d t_next u_v) k)]

  [(head-step t t_next k)
   ----------------------------------------------------------- "body"
   (head-step (lam c t) (lam c t_next) k)])

(define (head-reduce subject [interactions 0] [silent 0])
  (match (judgment-holds (head-step ,subject t_next k) (t_next k))
    ['() (list interactions silent subject)]
    [(list (list next k)) (head-reduce next (+ interactions k) (+ silent (- 1 k)))]))

(module+ main
  (match-define (vector path) (current-command-line-arguments))
  (define terms (file->list path))
  (define start (current-inexact-milliseconds))
  (define results (map head-reduce terms))
  (define seconds (/ (- (current-inexact-milliseconds) start) 1000))
  (for ([result results]) (apply printf "~a ~a ~a\n" result))
  (printf "seconds ~a\n" seconds))
