(* The ℓ∞ coreset: its sandwich and its size. *)
From Twinbound Require Export Integers.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Maximum.
Variables (T : eqType) (f : T -> R).

Lemma max_ge0 s : 0 <= \big[Num.max/0]_(a <- s) f a.
Proof. by elim: s => [|a s IH]; rewrite ?big_nil // big_cons le_maxr IH orbT. Qed.

Lemma max_ge s a : a \in s -> f a <= \big[Num.max/0]_(b <- s) f b.
Proof.
by elim: s => // b s IH; rewrite big_cons le_maxr inE => /predU1P[->|/IH->]; rewrite ?lexx ?orbT.
Qed.

Lemma max_le s t : 0 <= t -> (forall a, a \in s -> f a <= t) -> \big[Num.max/0]_(a <- s) f a <= t.
Proof.
by move=> t0 le; rewrite big_seq; elim/big_ind: _ => // u v; rewrite le_maxl => -> ->.
Qed.

End Maximum.

Section Coreset.
Variable d : nat.
Implicit Types (a x : vector d) (A S : rows d).

Lemma height_ge0 A x : 0 <= height A x.
Proof. exact: max_ge0. Qed.

Lemma height_ge A a x : a \in A -> `|dot a x| <= height A x.
Proof. exact: (max_ge (fun a => `|dot a x|)). Qed.

Lemma height_sub S A x : {subset S <= A} -> height S x <= height A x.
Proof. by move=> sub; apply: max_le (height_ge0 _ _) _ => a /sub /height_ge. Qed.

Lemma norm2_le S x t : 0 <= t -> (forall a, a \in S -> `|dot a x| <= t) ->
  norm2 S x <= sqrt (size S)%:R * t.
Proof.
move=> t0 le; apply: le_of_squares; first by rewrite mulr_ge0 ?sqrtr_ge0.
rewrite norm2_sqr exprMn sqr_sqrtr // form_gram; apply: sum_le_size => a /le.
by rewrite -[dot a x ^+ 2]sqr_norm; move: (normr_ge0 (dot a x)); nonlinear.
Qed.

Lemma norm2_height S x : norm2 S x <= sqrt (size S)%:R * height S x.
Proof. by apply: norm2_le (height_ge0 _ _) _ => a /height_ge. Qed.

Lemma coreset_rcons A a :
  coreset (rcons A a) = if keeps (coreset A) a then rcons (coreset A) a else coreset A.
Proof. by rewrite /coreset foldl_rcons. Qed.

Lemma coreset_mask A : coreset A = mask (decisions A) A.
Proof.
elim/last_ind: A => // A a IH; rewrite /decisions online_rcons mask_rcons ?size_online // -IH.
by rewrite coreset_rcons; case: keeps; rewrite /= ?cats0 ?cats1.
Qed.

Lemma coreset_sub A : {subset coreset A <= A}.
Proof. by rewrite coreset_mask => a /mem_mask. Qed.

Lemma coreset_covers A a x : a \in A -> dot a x ^+ 2 <= form (gram (coreset A)) x.
Proof.
elim/last_ind: A => // A b IH; rewrite mem_rcons inE coreset_rcons => /predU1P[->|/IH le].
  case: ifPn => [_|]; first by rewrite member_bound // mem_rcons mem_head.
  by rewrite negb_or negbK -ltNge in_spanE => /andP[inside /ltW le]; move: x {IH};
    apply/covered_iff.
by case: ifP => // _; rewrite gram_rcons form_update mul1r ler_paddr ?sqr_ge0.
Qed.

Lemma coreset_covered A a : a \in A ->
  (a <= gram (coreset A))%MS /\ score (gram (coreset A)) a <= 1.
Proof. by move=> mem; apply/covered_iff => x; apply: coreset_covers. Qed.

Lemma row_le_norm2 A a x : a \in A -> `|dot a x| <= norm2 (coreset A) x.
Proof. by move=> mem; rewrite norm2E norm_le_sqrt ?form_gram_ge0 ?coreset_covers. Qed.

Lemma height_norm2 A x : height A x <= norm2 (coreset A) x.
Proof. by apply: max_le (sqrtr_ge0 _) _ => a; apply: row_le_norm2. Qed.

Lemma height_coreset A x : height A x <= sqrt (size (coreset A))%:R * height (coreset A) x.
Proof. exact: le_trans (height_norm2 A x) (norm2_height _ x). Qed.

Lemma coreset_span A : (gram (coreset A) :=: gram A)%MS.
Proof.
apply/eqmxP/andP; split; apply: gram_sub => a; first by move/coreset_sub/member_span.
by case/coreset_covered.
Qed.

Lemma coreset_rank A : rank (coreset A) = rank A.
Proof. by rewrite !rankE coreset_span. Qed.

Lemma coreset_growth A : 2 ^+ (size (coreset A) - rank (coreset A)) <= growth (coreset A).
Proof.
elim/last_ind: A => [|A a IH]; first by rewrite growth_nil.
rewrite coreset_rcons; case: ifP => //; rewrite /keeps growth_rcons rank_rcons size_rcons.
case: in_span => /= [high|_]; last by rewrite addn1 subSS mulr1.
rewrite addn0 subSn ?rank_leq_row // exprSr; apply: ler_pmul => //; rewrite ?exprn_ge0 //.
all: by move: high; linear.
Qed.

Lemma coreset_log_growth A : let S := coreset A in (size S)%:R <= (rank S)%:R + log2 (growth S).
Proof.
have two : 0 < 2 :> R by linear.
have := log2_le (exprn_gt0 _ two) (coreset_growth A).
by rewrite {1}/log2 lnX // mulfK ?gt_eqF ?ln2_gt0 // natrB ?rank_leq_row // ler_subl_addl.
Qed.

Lemma coreset_integers A M : integers_up_to M A -> integers_up_to M (coreset A).
Proof.
move=> [c c0 [whole small]]; exists c => //;
  split=> [_ j /mapP[a /coreset_sub mem ->]|a j /coreset_sub].
  exact/whole/map_f.
exact: small.
Qed.

End Coreset.

Theorem coreset_sandwich : Statement.coreset_sandwich.
Proof.
by move=> d A x; split; [apply/height_sub/coreset_sub|apply: height_norm2|apply: norm2_height].
Qed.

Theorem coreset_size_instance : Statement.coreset_size_instance.
Proof.
move=> d A /=; rewrite growthE -(coreset_rank A); split; last exact: coreset_log_growth.
by rewrite -ler_pdivl_mulr ?volume_gt0 // growthE coreset_growth.
Qed.

Theorem coreset_size : Statement.coreset_size.
Proof.
move=> d A M /coreset_integers small /=; rewrite -(coreset_rank A).
exact: logarithmic_bounds (coreset_log_growth A).
Qed.

Theorem coreset_distortion : Statement.coreset_distortion.
Proof.
move=> d A M /coreset_integers small /=; split; first exact: height_coreset.
have fewer : (size (coreset A) <= size A)%N by rewrite coreset_mask size_subseq ?mask_subseq.
have /andP[] := logarithmic_bounds small fewer (coreset_log_growth A).
by rewrite coreset_rank => /ler_wsqrtr-> /ler_wsqrtr.
Qed.

Theorem cover_test : Statement.cover_test.
Proof.
move=> d A S; split=> [test x|bound a mem].
  apply: max_le (sqrtr_ge0 _) _ => a /test; rewrite in_spanE => /covered_iff bound.
  by rewrite -form_gram norm_le_sqrt ?form_gram_ge0.
rewrite in_spanE; apply/covered_iff => x; rewrite -norm_le_sqrt ?form_gram_ge0 // -norm2E.
exact: le_trans (height_ge x mem) (bound x).
Qed.

Theorem cover_test_semidefinite : Statement.cover_test_semidefinite.
Proof.
move=> d H a sym pos; have [there back] := score_least a (conj sym pos) ler01.
split=> [[/submxP inside le] x|bound]; first by rewrite -[form H x]mul1r; apply: back.
by have [|/submxP] // := there; move=> x; rewrite mul1r.
Qed.

Theorem outside_span_unbounded : Statement.outside_span_unbounded.
Proof.
move=> d A a; rewrite in_spanE => /(outside_direction (gram_sym A))[x null pos]; exists x.
split=> //; apply/le_anti; rewrite height_ge0 andbT; apply: max_le => // b /member_span inside.
by rewrite (sym_spanP _ (gram_sym A) inside) ?normr0.
Qed.

Theorem weights_bound_distortion : Statement.weights_bound_distortion.
Proof.
move=> d S a t x [W [sub -> le]]; rewrite dot_sum; apply: le_trans (ler_norm_sum _ _ _) _.
apply: le_trans (ler_wpmul2r (height_ge0 S x) le); rewrite mulr_suml !big_seq.
by apply: ler_sum => p mem; rewrite dotZl normrM ler_wpmul2l // height_ge // sub // map_f.
Qed.
