(* Streams in which a rule gives each row a weight. *)
From Twinbound Require Export Coreset.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Weighted.
Variable d : nat.
Implicit Types (W : weighted d) (a : vector d) (rule : weighted d -> vector d -> R -> Prop).

Lemma weighted_gram_nil : weighted_gram ([::] : weighted d) = 0.
Proof. exact: big_nil. Qed.

Lemma weighted_gram_rcons W w a : weighted_gram (rcons W (w, a)) = update (weighted_gram W) w a.
Proof. by rewrite /weighted_gram -cats1 big_cat big_seq1. Qed.

Lemma unzip2_rcons W w a : unzip2 (rcons W (w, a)) = rcons (unzip2 W) a.
Proof. exact: map_rcons. Qed.

Lemma follows_take rule W i : follows rule W -> follows rule (take i W).
Proof.
move=> obeys earlier w a later eq; apply: (obeys _ _ _ (later ++ drop i W)).
by rewrite -cat_cons catA -eq cat_take_drop.
Qed.

Lemma follows_ind rule (P : weighted d -> Prop) : P [::] ->
  (forall W a w, P W -> rule W a w -> P (rcons W (w, a))) -> forall W, follows rule W -> P W.
Proof.
move=> base step; elim/last_ind => // W [w a] IH; rewrite -{1}cats1 => obeys.
apply: step (obeys _ _ _ _ erefl); apply: IH.
by rewrite -(take_size_cat [:: (w, a)] (erefl (size W))); apply: follows_take.
Qed.

Lemma follows_exists rule : (forall W a, follows rule W -> exists w, rule W a w) ->
  forall A, exists2 W, unzip2 W = A & follows rule W.
Proof.
move=> choose; elim/last_ind => [|A a [W <- obeys]]; first by exists [::] => // -[].
have [w good] := choose W a obeys; exists (rcons W (w, a)); first exact: unzip2_rcons.
move=> earlier v b later; case/lastP: later => [|later p].
  by rewrite cats1 => /rcons_inj[<- <- <-].
by rewrite -rcons_cons -rcons_cat => /rcons_inj[/obeys].
Qed.

(* A matrix with the span of A still has it after one more row. *)
Definition spans (X : 'M[R]_d) (A : rows d) := semidefinite X /\ (X :=: gram A)%MS.

Lemma spans_nil : spans 0 [::].
Proof. by split; [apply: semidefinite0|rewrite gram_nil]. Qed.

Lemma spans_inside X A w a : spans X A -> in_span A a -> 0 < 1 + w * score X a ->
  spans (update X w a) (rcons A a) /\ pdet (update X w a) = pdet X * (1 + w * score X a).
Proof.
rewrite in_spanE => -[psd same] inside factor; have aX : (a <= X)%MS by rewrite same.
split; last by rewrite pdet_inside ?psd.1 ?lt0r_neq0.
have [psd' same'] := update_inside psd aX factor; split=> //.
by apply/eqmxP; rewrite !same' !same !span_rcons !(addsmx_idPl inside) submx_refl.
Qed.

Lemma spans_outside X A w a h : spans X A -> ~~ in_span A a -> orthogonal_part A a h -> 0 < w ->
  spans (update X w a) (rcons A a) /\ pdet (update X w a) = pdet X * (w * dot h h).
Proof.
move=> [psd same] out part w0; split;
  last exact: pdet_new_direction psd.1 same (lt0r_neq0 w0) out part.
split; first exact: semidefinite_add psd (ltW w0).
apply: eqmx_trans (update_span a psd w0) (eqmx_trans _ (eqmx_sym (span_rcons A a))).
exact: adds_eqmx.
Qed.

Lemma spans_score X A a : spans X A -> in_span A a -> 0 <= score X a /\ (0 < score X a) = (a != 0).
Proof.
rewrite in_spanE => -[psd <-] inside; split; first exact: score_ge0.
by have [->|/(score_gt0 psd inside)] := eqVneq a 0; rewrite // /score /form dot0r ltxx.
Qed.

End Weighted.
