(* What is machine-checked: the definitions, then the statements, and nothing else.

   Numbers such as "Theorem 1.5" refer to the full version of Woodruff and Yasuda,
   "High-Dimensional Geometric Streaming in Polynomial Space". `make proofs` fails unless every
   statement below has a proof.

   How to read the formulas:
     f a b           f(a, b)                       fun a => t          the function a ↦ t
     P -> Q          if P, then Q                  let S := t in P     P, where S stands for t
     P /\ Q          P and Q                       [/\ P, Q & R]       P, Q and R
     ~~ P, P || Q    not P; P or Q                 exists2 x, P & Q    some x has P and Q
     a == b, a != b  a = b; a ≠ b                  `|t|, t ^+ n        |t|; tⁿ
     X *m Y, X^T     matrix product; transpose     t *: X              a number times a matrix
     a 0 j           entry j of the row a          k.+1                k + 1
     n%:R, z%:~R     an integer, read as a real    p.1, p.2            the two parts of a pair
     [::], a :: A    the empty list; a, then A     A ++ B, rcons A a   A, then B; A, then a
     size A          the number of items           a \in A             a is an item of A
     A`_i            item i, counted from 0        take i A            the first i items
     mask flags A    the items flagged true        flatten lists       the lists, joined
     unzip2 W        the pairs' second parts       [seq f a | a <- A]  the list of the f(a)
     \sum_(a <- A)   the sum over a list           \big[Num.max/0]_    the maximum, at least 0

   Coq's functions are total: t/0 is 0, and so are ln t for t ≤ 0 and √t for t < 0. *)
From Coq Require Reals QArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint zmodp poly.
From mathcomp Require Import matrix mxalgebra mxpoly.
From mathcomp Require Rstruct.
From Twinbound Require Import Executable.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** * Definitions *)

(* The real numbers and the natural logarithm of Coq's standard library. *)
Definition R : rcfType := Rstruct.R_rcfType.
Definition ln (t : R) : R := Rpower.ln t.
Definition log2 (t : R) : R := ln t / ln 2.
Notation sqrt := Num.sqrt.

(* A vector is a row of d real numbers. A matrix is the list of its rows, in the order of the
   stream. A weighted matrix is a list of pairs (weight, row). *)
Notation vector d := 'rV[R]_d.
Notation rows d := (seq (vector d)).
Notation weighted d := (seq (R * vector d)).

Section Definitions.
Variable d : nat.
Implicit Types (a x y h : vector d) (A S : rows d) (W : weighted d) (G H : 'M[R]_d).

(* ⟨a, x⟩ and xᵀGx. *)
Definition dot a x : R := \sum_j a 0 j * x 0 j.
Definition form G x : R := dot (x *m G) x.

(* ‖Ax‖∞ and ‖Ax‖₂. *)
Definition height A x : R := \big[Num.max/0]_(a <- A) `|dot a x|.
Definition norm2 A x : R := sqrt (\sum_(a <- A) dot a x ^+ 2).

(* The list as an n × d matrix, its rank, and "a is a linear combination of the rows of A". *)
Definition matrix_of A := \matrix_(i < size A) A`_i.
Definition rank A : nat := \rank (matrix_of A).
Definition in_span A a : bool := (a <= matrix_of A)%MS.

(* The Gram matrix AᵀA, and Σ wᵢaᵢaᵢᵀ. *)
Definition gram A : 'M[R]_d := \sum_(a <- A) a^T *m a.
Definition weighted_gram W : 'M[R]_d := \sum_(p <- W) p.1 *: (p.2^T *m p.2).

(* The score aᵀG⁺a of a row in the span. MathComp's pinvmx is a generalised inverse, and by
   score_any_inverse the Moore–Penrose inverse gives the same number. *)
Definition score G a : R := form (pinvmx G) a.

(* The list of f(the rows before a, a), for each row a of A. *)
Definition online T (f : rows d -> vector d -> T) A := mkseq (fun i => f (take i A) A`_i) (size A).

(* Definition 3.1: the online leverage score τ of a against the earlier rows A, and Στᵢ. *)
Definition tau A a : R := if in_span A a then Num.min (score (gram A) a) 1 else 1.
Definition score_sum A : R := \sum_(t <- online tau A) t.

(* Algorithm 1: keep a row if it is outside the span of the kept rows, or scores at least 1
   against them. Then the kept rows S, the decision on each row, and the other rows. *)
Definition keeps S a : bool := ~~ in_span S a || (1 <= score (gram S) a).
Definition coreset A : rows d := foldl (fun S a => if keeps S a then rcons S a else S) [::] A.
Definition decisions A := online (fun earlier a => keeps (coreset earlier) a) A.
Definition dropped A : rows d := mask [seq ~~ kept | kept <- decisions A] A.

(* Definition 3.4: the product of the nonzero eigenvalues λ. It is the lowest nonzero
   coefficient of det(X·I + G) = ∏(X + λ), the characteristic polynomial of −G. *)
Definition pdet n (G : 'M[R]_n) : R :=
  let p := char_poly (- G) in p`_(find (fun c => c != 0) p).

(* B is the rows outside the span of the rows before them, and V = det(A_B A_Bᵀ). The growth is
   ∏(1 + ℓᵢ) over the other rows, where ℓᵢ is the score with no cap. *)
Definition basis A : rows d := mask (online (fun earlier a => ~~ in_span earlier a) A) A.
Definition volume A : R := \det (matrix_of (basis A) *m (matrix_of (basis A))^T).
Definition growth A : R :=
  \prod_(t <- online (fun earlier a => if in_span earlier a then 1 + score (gram earlier) a
                                       else 1) A) t.

(* h = a⊥, the part of a that is orthogonal to the rows of A. *)
Definition orthogonal_part A a h := in_span A (a - h) /\ forall b, b \in A -> dot b h = 0.

(* All entries are integers. Then: some common factor c makes them integers of size at most M.
   That covers integer input, with c = 1, and rational input. *)
Definition integral A := forall a j, a \in A -> exists z : int, a 0 j = z%:~R.
Definition integers_up_to (M : R) A := exists2 c : R, c != 0 &
  integral [seq c *: a | a <- A] /\ forall a j, a \in A -> `|c * a 0 j| <= M.

(* y lies in t·conv(±A): it is a combination of rows of A whose weights have ℓ1 norm at most t. *)
Definition in_hull (t : R) A y := exists W,
  [/\ {subset unzip2 W <= A}, y = \sum_(p <- W) p.1 *: p.2 & \sum_(p <- W) `|p.1| <= t].

(* Definition 4.1: the width max⟨a, x⟩ − min⟨b, x⟩. *)
Definition width A x : R := \big[Num.max/0]_(a <- A) \big[Num.max/0]_(b <- A) (dot a x - dot b x).

(* Definition 4.2: the (k+1)-th largest |⟨a, x⟩|, or 0 if there are at most k rows. In a cascade
   of m coresets, each reads the rows that the one before drops. *)
Definition robust_height k A x : R := (sort >=%R [seq `|dot a x| | a <- A])`_k.
Fixpoint cascade m A := if m is m'.+1 then coreset A :: cascade m' (dropped A) else [::].
Definition largest_size (lists : seq (rows d)) : nat := \max_(S <- lists) size S.

(* For shells: the distance, and the row (−2y, ‖y‖²) that stands for the offset y. *)
Definition distance a y : R := sqrt (dot (a - y) (a - y)).
Definition lifted y : vector (d + 1) := row_mx (- 2 *: y) (dot y y)%:M.
Definition in_shell A centre (inner outer : R) :=
  forall a, a \in A -> inner <= distance a centre <= outer.

(* W gives each row of a stream a weight, 0 if it is skipped, and each weight obeys the rule. *)
Definition follows (rule : weighted d -> vector d -> R -> Prop) W :=
  forall earlier w a later, W = earlier ++ (w, a) :: later -> rule earlier a w.

(* Our barrier rule. The program rounds the best weight to the nearest multiple of a power of 2
   that is at most εσ/2. The rule allows that and any other rounding by at most εσ/4. *)
Definition barrier_rule (eps : R) W a (w : R) : Prop :=
  let G := gram (unzip2 W) in let H := weighted_gram W in
  let u := score ((1 + eps) *: G - H) a in let l := score (H - (1 - eps) *: G) a in
  let sigma := 1 / u + 1 / l + 2 * eps in
  if ~~ in_span (unzip2 W) a then w = 1
  else if 1 <= (1 + (1 + eps) * u) * (1 - (1 - eps) * l) then w = 0
  else `|w - (1 + (1 / u - 1 / l) / 2)| <= eps * sigma / 4.

(* Our greedy ellipsoid. The program takes the least power of 2 that is at least 1 − 1/u and at
   least the floor 2⁻¹⁶. The rule allows that and any weight as near to 1 − 1/u. *)
Definition greedy_rule (floor : R) W a (w : R) : Prop :=
  let u := score (weighted_gram W) a in
  if ~~ in_span (unzip2 W) a then w = 1
  else if u <= 1 then w = 0
  else 1 - 1 / u <= w <= 1 /\ w <= Num.max (2 * (1 - 1 / u)) floor.

End Definitions.

(* A list of fractions, read as a vector. *)
Definition real_of (q : QArith_base.Q) : R := Rdefinitions.Q2R q.
Definition vector_of d (a : seq QArith_base.Q) : vector d := \row_j real_of (q_entry a j).

(* The rows (1, 0), (1, 0), (0, 3), (1, 2). *)
Definition point (s t : R) : vector 2 := \row_j [:: s; t]`_j.
Definition example : rows 2 := [:: point 1 0; point 1 0; point 0 3; point 1 2].

(** * Statements. Each holds in every dimension d, for any number of rows, at any rank. *)

Module Statement.

(** ** The headline *)

(* Theorem 1.5: Στᵢ ≤ r + r·log₂(n·M²) ≤ r + r·log₂(n·d·M²/r). *)
Definition sum_of_scores := forall d (A : rows d) M, integers_up_to M A ->
  let n := (size A)%:R in let r := (rank A)%:R in
  score_sum A <= r + r * log2 (n * M ^+ 2) <= r + r * log2 (n * d%:R * M ^+ 2 / r).

(* Theorem 3.10, the size: |S| ≤ r + r·log₂(|S|·M²) ≤ r + r·log₂(|S|·d·M²/r). *)
Definition coreset_size := forall d (A : rows d) M, integers_up_to M A ->
  let s := (size (coreset A))%:R in let r := (rank A)%:R in
  s <= r + r * log2 (s * M ^+ 2) <= r + r * log2 (s * d%:R * M ^+ 2 / r).

(* Theorem 3.10, the sandwich: ‖A_S x‖∞ ≤ ‖Ax‖∞ ≤ ‖A_S x‖₂ ≤ √|S|·‖A_S x‖∞. *)
Definition coreset_sandwich := forall d (A : rows d) x, let S := coreset A in
  [/\ height S x <= height A x, height A x <= norm2 S x
    & norm2 S x <= sqrt (size S)%:R * height S x].

(* Together, the O(√(d log n)): the distortion is at most
   √|S| ≤ √(r + r·log₂(n·M²)) ≤ √(r + r·log₂(n·d·M²/r)). *)
Definition coreset_distortion := forall d (A : rows d) M, integers_up_to M A ->
  let S := coreset A in let n := (size A)%:R in let r := (rank A)%:R in
  (forall x, height A x <= sqrt (size S)%:R * height S x) /\
  sqrt (size S)%:R <= sqrt (r + r * log2 (n * M ^+ 2))
                   <= sqrt (r + r * log2 (n * d%:R * M ^+ 2 / r)).

(* With the constant 1, which the paper does not claim, the bound √(d·ln n) is false. *)
Definition constant_one_fails :=
  let x := point 3 1 in sqrt (2 * ln 4) * height (coreset example) x < height example x.

(** ** Pseudodeterminants and integer Gram matrices *)

(* Lemma 3.6: a row in the span multiplies pdet by 1 + ℓ. *)
Definition pdet_in_span := forall d (A : rows d) a, in_span A a ->
  pdet (gram (rcons A a)) = pdet (gram A) * (1 + score (gram A) a).

(* Lemmas 3.5 and 3.7: a row outside the span multiplies both pdet and V by ‖a⊥‖². *)
Definition pdet_new_row := forall d (A : rows d) a h, ~~ in_span A a -> orthogonal_part A a h ->
  pdet (gram (rcons A a)) = pdet (gram A) * dot h h.
Definition volume_of_heights := forall d (A : rows d) a h, orthogonal_part A a h ->
  volume ([::] : rows d) = 1 /\
  volume (rcons A a) = if in_span A a then volume A else volume A * dot h h.

(* pdet(AᵀA) = V·∏(1 + ℓᵢ), with V > 0 and |B| = r. *)
Definition pdet_product := forall d (A : rows d),
  [/\ pdet (gram A) = volume A * growth A, 0 < volume A & size (basis A) = rank A].

(* For integer rows, V is an integer and at least 1. *)
Definition integer_volume := forall d (A : rows d), integral A ->
  (exists z : int, volume A = z%:~R) /\ 1 <= volume A.

(* For any real rows: Στᵢ ≤ r + log₂(pdet(AᵀA)/V), and 2^(|S|−r)·V ≤ pdet(G_S) for the V of S. *)
Definition sum_of_scores_instance := forall d (A : rows d),
  score_sum A <= (rank A)%:R + log2 (pdet (gram A) / volume A).
Definition coreset_size_instance := forall d (A : rows d), let S := coreset A in
  2 ^+ (size S - rank A) * volume S <= pdet (gram S) /\
  (size S)%:R <= (rank A)%:R + log2 (pdet (gram S) / volume S).

(* pdet(AᵀA) ≤ (‖A‖_F²/r)^r, and for integers pdet(AᵀA)/V ≤ (n·M²)^r ≤ (n·d·M²/r)^r. *)
Definition pdet_frobenius := forall d (A : rows d),
  pdet (gram A) <= ((\sum_(a <- A) dot a a) / (rank A)%:R) ^+ rank A.
Definition pdet_integers := forall d (A : rows d) M, integers_up_to M A ->
  let n := (size A)%:R in let r := rank A in
  pdet (gram A) / volume A <= (n * M ^+ 2) ^+ r <= (n * d%:R * M ^+ 2 / r%:R) ^+ r.

(** ** What a verdict on one matrix relies on. Here S is any list of rows. *)

(* Any P with GPG = G gives the same score, so the Moore–Penrose inverse does. *)
Definition score_any_inverse := forall d (A : rows d) a P, let G := gram A in
  in_span A a -> G *m P *m G = G -> score G a = form P a.

(* Lemma 3.2: the score is the largest ⟨a, x⟩²/‖Ax‖₂², and a solution of Gx = a attains it. *)
Definition score_is_supremum := forall d (A : rows d) a, let l := score (gram A) a in
  in_span A a ->
  (forall x, dot a x ^+ 2 <= l * norm2 A x ^+ 2) /\
  exists2 x, x *m gram A = a & dot a x ^+ 2 / norm2 A x ^+ 2 = l.

(* Outside the span the supremum is infinite. *)
Definition outside_span_unbounded := forall d (A : rows d) a, ~~ in_span A a ->
  exists x, height A x = 0 /\ 0 < dot a x.

(* The finite cover test is equivalent to the bound in every direction. *)
Definition cover_test := forall d (A S : rows d),
  (forall a, a \in A -> in_span S a /\ score (gram S) a <= 1) <->
  (forall x, height A x <= norm2 S x).

(* The same test for one row, against any positive semidefinite H in place of G_S. *)
Definition cover_test_semidefinite := forall d (H : 'M[R]_d) a,
  H^T = H -> (forall x, 0 <= form H x) ->
  (exists y, a = y *m H) /\ score H a <= 1 <-> forall x, dot a x ^+ 2 <= form H x.

(* No online score changes under a linear map P that can be undone on the rows. So the rows may
   be scaled, or cut to r independent columns. *)
Definition scores_invariant := forall d e (A : rows d) (P : 'M[R]_(d, e)) Q,
  (forall a, a \in A -> a *m P *m Q = a) ->
  online (@tau e) [seq a *m P | a <- A] = online (@tau d) A.

(* Weights c that write a in the rows of S bound its distortion by ‖c‖₁. *)
Definition weights_bound_distortion := forall d (S : rows d) a t x,
  in_hull t S a -> `|dot a x| <= t * height S x.

(* An offline score is at most the online one, and the offline scores sum to the rank. *)
Definition online_dominates := forall d (earlier later : rows d) a,
  score (gram (earlier ++ a :: later)) a <= tau earlier a.
Definition offline_sum := forall d (A : rows d), \sum_(a <- A) score (gram A) a = (rank A)%:R.

(* The programs of Executable.v return the online scores and the decisions defined above. *)
Definition executable_agrees := forall d fractions,
  let A := [seq vector_of d a | a <- fractions] in
  [seq real_of q | q <- q_scores d fractions] = online (@tau d) A /\
  q_decisions d [::] fractions = decisions A.

(** ** Geometry, with our constants *)

(* The union U of the shards' coresets distorts by at most √(max|Sⱼ|). Reducing U again
   multiplies that by the root of the new size. *)
Definition coreset_merge := forall d (shards : seq (rows d)) x,
  let A := flatten shards in let kept := [seq coreset shard | shard <- shards] in
  let U := flatten kept in let factor := sqrt (largest_size kept)%:R in
  height U x <= height A x <= factor * height U x /\
  height A x <= factor * sqrt (size (coreset U))%:R * height (coreset U) x.

(* S is the coreset of the offsets from the first point, and T is that point and the kept ones:
   ω(x, T) ≤ ω(x, A) ≤ 2‖Y_S x‖₂ ≤ 2√|S|·ω(x, T). *)
Definition width_sandwich := forall d first (others : rows d) x,
  let A := first :: others in let S := coreset [seq a - first | a <- A] in
  let T := first :: [seq y + first | y <- S] in
  [/\ width T x <= width A x, width A x <= 2 * norm2 S x
    & 2 * norm2 S x <= 2 * sqrt (size S)%:R * width T x].

(* Theorem 1.8: E_k(x, T) ≤ E_k(x, A) ≤ √(max|Tⱼ|)·E_k(x, T), for the union T of k + 1 levels. *)
Definition robust_width_sandwich := forall d (A : rows d) k x,
  let levels := cascade k.+1 A in let T := flatten levels in
  robust_height k T x <= robust_height k A x
                      <= sqrt (largest_size levels)%:R * robust_height k T x.

(* Theorem 1.9: conv(±A_S) ⊆ conv(±A) ⊆ √|S|·conv(±A_S). *)
Definition hull_sandwich := forall d (A : rows d) y, let S := coreset A in
  (in_hull 1 S y -> in_hull 1 A y) /\ (in_hull 1 A y -> in_hull (sqrt (size S)%:R) S y).

(* Theorem 1.10: E ⊆ {x : ‖Ax‖∞ ≤ 1} ⊆ √|S|·E, for E = {x : ‖A_S x‖₂ ≤ 1}. *)
Definition ellipsoid_sandwich := forall d (A : rows d) x, let S := coreset A in
  (norm2 S x <= 1 -> height A x <= 1) /\ (height A x <= 1 -> norm2 S x <= sqrt (size S)%:R).

(* Corollary 4.6: conv(±A) ⊆ {y in the span : yᵀG_S⁺y ≤ 1} ⊆ √|S|·conv(±A). *)
Definition polar_ellipsoid_sandwich := forall d (A : rows d) y, let S := coreset A in
  let inside := in_span A y /\ score (gram S) y <= 1 in
  (in_hull 1 A y -> inside) /\ (inside -> in_hull (sqrt (size S)%:R) A y).

(* With Q = Σ wᵢaᵢaᵢᵀ: ‖Ax‖∞ ≤ √(xᵀQx) ≤ √(Σw)·‖Ax‖∞, and Σw ≤ r + (1 + floor)·ln(pdet(Q)/V). *)
Definition greedy_ellipsoid := forall d (W : weighted d) (floor : R),
  0 <= floor -> follows (greedy_rule floor) W ->
  let A := unzip2 W in let Q := weighted_gram W in let total := \sum_(p <- W) p.1 in
  (forall x, height A x <= sqrt (form Q x) <= sqrt total * height A x) /\
  total <= (rank A)%:R + (1 + floor) * ln (pdet Q / volume A).

(* Theorem 1.14: maximise ⟨c, x⟩ over ‖Ax‖∞ ≤ 1. Let G_S y = c, and round √⟨c, y⟩ up by a factor
   of at most 1 + δ. Then y/root is feasible, and within (1 + δ)·√|S| of every feasible point. *)
Definition linear_program := forall d (A : rows d) c y (root delta : R), let S := coreset A in
  y *m gram S = c -> 0 <= delta -> sqrt (dot c y) <= root <= (1 + delta) * sqrt (dot c y) ->
  let answer := root^-1 *: y in
  height A answer <= 1 /\
  forall x, height A x <= 1 -> dot c x <= (1 + delta) * sqrt (size S)%:R * dot c answer.

(* There is such a y just when c is in the span, and otherwise the program is unbounded. *)
Definition linear_program_bounded := forall d (A : rows d) c,
  (in_span A c <-> exists y, y *m gram (coreset A) = c) /\
  (in_span A c <-> exists bound, forall x, height A x <= 1 -> dot c x <= bound).

(* If z is optimal for the kept constraints and Δ bounds the distortion, then ‖Az‖∞ ≤ Δ and no
   feasible point beats z. *)
Definition linear_program_scaled := forall d (A : rows d) c z (Delta : R), let S := coreset A in
  0 <= Delta -> (forall x, height A x <= Delta * height S x) ->
  height S z <= 1 -> (forall x, height S x <= 1 -> dot c x <= dot c z) ->
  height A z <= Delta /\ forall x, height A x <= 1 -> dot c x <= dot c z.

(* Theorem 1.13, for any one centre. With c the centre's offset from the first point, let g be
   ‖B_S(c, 1)‖₂, rounded up by at most an eighth. The radii √(‖c‖² ∓ g) enclose every point, and
   are at most 4√|S| times as far apart as any others that do. *)
Definition shell_width := forall d first (others : rows d) centre (g : R),
  let A := first :: others in let S := coreset [seq lifted (a - first) | a <- A] in
  let c := centre - first in let exact_g := norm2 S (row_mx c 1) in
  exact_g <= g <= 9 / 8 * exact_g ->
  let inner := sqrt (Num.max 0 (dot c c - g)) in let outer := sqrt (dot c c + g) in
  in_shell A centre inner outer /\
  forall low high, in_shell A centre low high ->
    outer - inner <= 4 * sqrt (size S)%:R * (high - low).

(* If ‖B_S(c, 1)‖₂² ≥ 5|S|·(t²‖c‖² + t⁴), no shell about that centre is thinner than t. *)
Definition shell_lower_bound := forall d first (others : rows d) centre (t low high : R),
  let A := first :: others in let S := coreset [seq lifted (a - first) | a <- A] in
  let c := centre - first in
  S != [::] -> 5 * (size S)%:R * (t ^+ 2 * dot c c + t ^+ 4) <= norm2 S (row_mx c 1) ^+ 2 ->
  in_shell A centre low high -> t <= high - low.

(** ** Spectral approximation: Theorem 1.6, by our barrier rule *)

(* After every row, no weight is negative and (1−ε)G ⪯ H ⪯ (1+ε)G. *)
Definition spectral_sandwich := forall d (W : weighted d) (eps : R) i x,
  0 < eps < 1 -> follows (barrier_rule eps) W ->
  let G := gram (unzip2 (take i W)) in let H := weighted_gram (take i W) in
  (forall p, p \in W -> 0 <= p.1) /\ (1 - eps) * form G x <= form H x <= (1 + eps) * form G x.

(* The rows kept number at most r + 2·ln(pdet(G)/V)/ln(1 + 3ε²/4). For integers, the logarithm
   above the bar is at most r·ln(n·d·M²/r). *)
Definition spectral_size := forall d (W : weighted d) (eps : R),
  0 < eps < 1 -> follows (barrier_rule eps) W ->
  let A := unzip2 W in let r := (rank A)%:R in let logarithm := ln (pdet (gram A) / volume A) in
  (count (fun p => p.1 != 0) W)%:R <= r + 2 * logarithm / ln (1 + 3 * eps ^+ 2 / 4) /\
  forall M, integers_up_to M A -> logarithm <= r * ln ((size A)%:R * d%:R * M ^+ 2 / r).

(** ** The hypotheses above can be met *)

(* Integer rows; a row in the span and in the hull; a row outside, with its orthogonal part. *)
Definition example_rows :=
  [/\ integral example, integers_up_to 3 example, in_span example (point 1 2),
      in_hull 1 example (point 1 2)
    & ~~ in_span [:: point 1 0] (point 1 1) /\
      orthogonal_part [:: point 1 0] (point 1 1) (point 0 1)].

(* A generalised inverse, an orthogonal part, and roots rounded by nothing always exist. *)
Definition example_witnesses := forall d (A : rows d) a (t : R),
  [/\ exists P, gram A *m P *m gram A = gram A, exists h, orthogonal_part A a h,
      sqrt t <= sqrt t <= (1 + 0) * sqrt t & norm2 A a <= norm2 A a <= 9 / 8 * norm2 A a].

(* A Gram matrix is positive semidefinite, and any rows can be cut to r of their columns. *)
Definition example_matrices := forall d (A : rows d),
  [/\ (gram A)^T = gram A, forall x, 0 <= form (gram A) x
    & exists (P : 'M[R]_(d, rank A)) Q, forall a, a \in A -> a *m P *m Q = a].

(* For c = (1, 0), the point z = (1, 0) is optimal for the kept constraints, and G_S y = c has a
   solution. By coreset_distortion, Δ = √|S| will do. *)
Definition example_program := let S := coreset example in let c := point 1 0 in
  [/\ height S c <= 1, forall x, height S x <= 1 -> dot c x <= dot c c
    & exists y, y *m gram S = c].

(* The points (0, 0) and (1, 0), with the first as the centre, and t = 1/2. *)
Definition example_shell :=
  let A := [:: 0; point 1 0] in let S := coreset [seq lifted a | a <- A] in
  [/\ S != [::], 5 * (size S)%:R * (1 / 2) ^+ 4 <= norm2 S (row_mx 0 1) ^+ 2 & in_shell A 0 0 1].

(* Every stream has weights that follow each of the two rules. *)
Definition example_greedy := forall d (A : rows d) (floor : R),
  exists2 W, unzip2 W = A & follows (greedy_rule floor) W.
Definition example_barrier := forall d (A : rows d) (eps : R), 0 < eps < 1 ->
  exists2 W, unzip2 W = A & follows (barrier_rule eps) W.

End Statement.
