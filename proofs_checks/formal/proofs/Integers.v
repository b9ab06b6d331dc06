(* Integer rows: V ≥ 1, and the growth is at most (n·M²)^r. *)
From Twinbound Require Export Streams.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Theorem integer_volume : Statement.integer_volume.
Proof.
move=> d A whole; suff [z eq] : exists z : int, volume A = z%:~R.
  by split; [exists z | move: (volume_gt0 A); rewrite eq ltr0z ler1z].
rewrite /volume; set B := matrix_of _.
have entry i j : exists z : int, B i j == z%:~R.
  have [z eq] := whole (basis A)`_i j (mem_mask (mem_nth 0 (ltn_ord i))).
  by exists z; rewrite mxE eq.
pose Z := \matrix_(i, j) xchoose (entry i j); exists (\det (Z *m Z^T)).
have -> : B = map_mx intr Z by apply/matrixP => i j; rewrite [RHS]mxE [Z i j]mxE;
  apply/eqP/(xchooseP (entry i j)).
by rewrite map_trmx -map_mxM det_map_mx.
Qed.

Definition image d e (P : 'M[R]_(d, e)) (A : rows d) : rows e := [seq a *m P | a <- A].

Lemma score_image d e (P : 'M[R]_(d, e)) A a : in_span A a ->
  in_span (image P A) (a *m P) /\ score (gram (image P A)) (a *m P) <= score (gram A) a.
Proof.
move=> inside; rewrite in_spanE;
  apply/(score_least _ (gram_semidefinite _) (gram_score_ge0 inside)).
move=> x; rewrite form_gram big_map; under eq_bigr do rewrite dot_mulmx.
by rewrite dot_mulmx -form_gram; apply: score_bound (gram_semidefinite A) _; rewrite -in_spanE.
Qed.

(* A linear map that can be undone on the rows changes no score. *)
Lemma same_scores d e (P : 'M[R]_(d, e)) Q A : (forall a, a \in A -> a *m P *m Q = a) ->
  [/\ growth (image P A) = growth A, rank (image P A) = rank A
    & online (@tau e) (image P A) = online (@tau d) A].
Proof.
elim/last_ind: A => [|A a IH] undo; first by rewrite !growth_nil !rank_nil.
have undoA b : b \in A -> b *m P *m Q = b by move=> mem; rewrite undo // mem_rcons inE mem orbT.
have := @score_image _ _ Q (image P A) (a *m P); rewrite undo ?mem_rcons ?mem_head //.
have -> : image Q (image P A) = A by rewrite /image -map_comp map_id_in.
have := @score_image _ _ P A a; rewrite [image P (rcons _ _)]map_rcons -/(image P A).
rewrite !growth_rcons !rank_rcons !online_rcons; have [-> -> ->] := IH undoA.
rewrite [tau A a]/tau [tau (image P A) _]/tau.
case: (in_span A a) => [/(_ isT)[-> le] /(_ isT)[_ ge]|_]; last by case: in_span => // /(_ isT)[].
by have /le_anti-> := introT andP (conj le ge).
Qed.

Lemma independent_columns d (A : rows d) : exists (f : 'I_(rank A) -> 'I_d) Q,
  forall a, a \in A -> colsub f a *m Q = a.
Proof.
rewrite rankE -mxrank_tr; set G := gram A; exists (maxrankfun G^T).
have /submxP[D eq] : (G^T <= rowsub (maxrankfun G^T) G^T)%MS by rewrite eq_maxrowsub.
exists D^T => a /member_span/submxP[y ->]; rewrite -mulmx_colsub -mulmxA; congr (_ *m _).
by apply: trmx_inj; rewrite trmx_mul trmxK trmx_mxsub -eq.
Qed.

Lemma sum_le_size (T : eqType) (s : seq T) (f : T -> R) t :
  (forall a, a \in s -> f a <= t) -> \sum_(a <- s) f a <= (size s)%:R * t.
Proof.
move=> le; rewrite -sum1_size natr_sum mulr_suml !big_seq.
by apply: ler_sum => a /le; rewrite mul1r.
Qed.

Lemma growth_integers d (A : rows d) M :
  integers_up_to M A -> growth A <= ((size A)%:R * M ^+ 2) ^+ rank A.
Proof.
move=> [c c0 [whole small]]; have [f [Q undo]] := independent_columns A.
pose P := c *: colsub f (1%:M : 'M[R]_d).
have cut (a : vector d) : a *m P = c *: colsub f a by rewrite -scalemxAr mulmx_colsub mulmx1.
have [|<- same_rank _] := @same_scores _ _ P (c^-1 *: Q) A.
  by move=> a /undo eq; rewrite cut -scalemxAr -scalemxAl scalerK.
have [|_ V1] := @integer_volume _ (image P A).
  move=> _ j /mapP[a mem ->]; have [z eq] := whole _ (f j) (map_f _ mem).
  by exists z; rewrite -eq cut !mxE.
have : growth (image P A) <= pdet (gram (image P A)).
  by have [-> _ _] := pdet_product (image P A); rewrite ler_pmull ?growth_gt0.
move/le_trans; apply; apply: le_trans (pdet_frobenius _) _; rewrite same_rank.
have [r0|r0] := posnP (rank A); first by rewrite [X in _ ^+ X <= _]r0 [X in _ <= _ ^+ X]r0.
apply: ler_expn2r; rewrite ?nnegrE.
- by rewrite divr_ge0 // sumr_ge0 // => a _; apply: dot_ge0.
- by rewrite mulr_ge0 ?sqr_ge0.
rewrite ler_pdivr_mulr ?ltr0n // -mulrA big_map; apply: sum_le_size => a mem.
rewrite mulr_natr -[X in _ *+ X]card_ord -sumr_const; apply: ler_sum => j _.
rewrite cut !mxE -expr2 -sqr_norm.
by move: (small a (f j) mem) (normr_ge0 (c * a 0 (f j))); nonlinear.
Qed.

Section Bounds.
Variables (d : nat) (A : rows d) (M : R).
Hypothesis small : integers_up_to M A.

(* The size of A may be replaced by any larger n. *)
Variable n : nat.
Hypothesis more : (size A <= n)%N.

Lemma growth_le : growth A <= (n%:R * M ^+ 2) ^+ rank A.
Proof.
apply: le_trans (growth_integers small) _.
by apply: ler_expn2r; rewrite ?nnegrE ?ler_wpmul2r ?sqr_ge0 ?ler_nat // mulr_ge0 ?sqr_ge0.
Qed.

Lemma all_columns : (n%:R * M ^+ 2) ^+ rank A <= (n%:R * d%:R * M ^+ 2 / (rank A)%:R) ^+ rank A.
Proof.
have [->|r0] := posnP (rank A); first by [].
have base : 0 <= n%:R * M ^+ 2 by rewrite mulr_ge0 ?sqr_ge0.
have le : n%:R * M ^+ 2 <= n%:R * d%:R * M ^+ 2 / (rank A)%:R.
  by rewrite ler_pdivl_mulr ?ltr0n // [X in _ <= X]mulrAC ler_wpmul2l // ler_nat rank_leq_col.
by apply: ler_expn2r; rewrite ?nnegrE // (le_trans base).
Qed.

Lemma logarithmic_bounds t : let r := (rank A)%:R in t <= r + log2 (growth A) ->
  t <= r + r * log2 (n%:R * M ^+ 2) <= r + r * log2 (n%:R * d%:R * M ^+ 2 / r).
Proof.
have base : 0 <= n%:R * M ^+ 2 by rewrite mulr_ge0 ?sqr_ge0.
move=> /= /le_trans-> /=; rewrite ler_add2l; last by rewrite log2_power ?growth_gt0 ?growth_le.
have power := lt_le_trans (growth_gt0 A) growth_le.
have [->|r0] := posnP (rank A); first by rewrite !mul0r.
have pos : 0 < n%:R * M ^+ 2.
  by rewrite lt0r base andbT; apply: contraTneq power => ->; rewrite expr0n eqn0Ngt r0 ltxx.
rewrite mulrA -lnX //; apply: log2_power all_columns => //.
by rewrite divr_ge0 // mulrAC mulr_ge0.
Qed.

End Bounds.

Theorem pdet_integers : Statement.pdet_integers.
Proof. by move=> d A M small /=; rewrite growthE growth_le // all_columns. Qed.

Theorem sum_of_scores : Statement.sum_of_scores.
Proof. by move=> d A M small; apply: logarithmic_bounds (score_sum_growth A). Qed.

Theorem scores_invariant : Statement.scores_invariant.
Proof. by move=> d e A P Q /same_scores[]. Qed.

Theorem example_matrices : Statement.example_matrices.
Proof.
move=> d A; split; [exact: gram_sym|exact: form_gram_ge0|].
have [f [Q undo]] := independent_columns A; exists (colsub f 1%:M), Q => a /undo.
by rewrite mulmx_colsub mulmx1.
Qed.
