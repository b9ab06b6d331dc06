(* The programs of Executable.v compute the scores and the decisions of the definitions. *)
From Coq Require Qreals RMicromega.
From Twinbound Require Export Executable Coreset.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Local Opaque Qreduction.Qred.

Section Fractions.
Import QArith_base.
Local Close Scope Q_scope.
Implicit Types p q : Q.

Lemma real_of0 : real_of 0%Q = 0.
Proof. exact: RMicromega.Q2R_0. Qed.

Lemma real_of1 : real_of 1%Q = 1.
Proof. exact: RMicromega.Q2R_1. Qed.

Lemma real_ofD p q : real_of (p + q)%Q = real_of p + real_of q.
Proof. exact: Qreals.Q2R_plus. Qed.

Lemma real_ofM p q : real_of (p * q)%Q = real_of p * real_of q.
Proof. exact: Qreals.Q2R_mult. Qed.

Lemma real_ofN q : real_of (- q)%Q = - real_of q.
Proof. exact: Qreals.Q2R_opp. Qed.

Lemma real_of_reduced q : real_of (Qreduction.Qred q) = real_of q.
Proof. exact/Qreals.Qeq_eqR/Qreduction.Qred_correct. Qed.

Lemma real_of_le p q : Qle_bool p q = (real_of p <= real_of q).
Proof.
apply/idP/idP => [/Qle_bool_iff/Qreals.Qle_Rle le|/leR/Qreals.Rle_Qle/Qle_bool_iff //].
exact/leR.
Qed.

Lemma real_of_eq0 q : Qeq_bool q 0%Q = (real_of q == 0).
Proof.
by rewrite -real_of0; apply/idP/eqP => [/Qeq_bool_iff/Qreals.Qeq_eqR|/Qreals.eqR_Qeq/Qeq_bool_iff].
Qed.

Lemma real_ofV q : real_of (/ q)%Q = (real_of q)^-1.
Proof.
have [zero|nonzero] := eqVneq (real_of q) 0.
  rewrite zero invr0 -real_of0; apply: Qreals.Qeq_eqR.
  by apply: (Qinv_comp q 0%Q); apply/Qeq_bool_iff; rewrite real_of_eq0 zero eqxx.
apply: (mulfI nonzero); rewrite mulfV // -real_ofM -real_of1; apply/Qreals.Qeq_eqR/Qmult_inv_r.
by move/Qeq_bool_iff; rewrite real_of_eq0 (negPf nonzero).
Qed.

End Fractions.

Section Programs.
Variable d : nat.
Notation vec := (vector_of d).

Lemma eliminate_score (G : 'M[R]_d) (a x : vector d) : semidefinite G ->
  let t := - (form G x)^-1 in let a' := a + (t * dot a x) *: (x *m G) in
  (a' <= eliminate G x)%MS = (a <= G)%MS /\
  ((a <= G)%MS -> score (eliminate G x) a' - t * dot a x * dot a x = score G a).
Proof.
move=> psd t a'; have [sym _] := eliminate_semidefinite x psd.
have solution y : a = y *m G -> a' = y *m eliminate G x.
  by move=> eq; rewrite mul_update (dot_sym x y psd.1) -eq.
split; last first.
  move=> /submxP[y eq]; rewrite (solution y eq) eq !score_solution ?psd.1 // form_update.
  by rewrite -/t (dot_sym y x psd.1); linear.
apply/idP/idP => [/submx_trans/(_ (eliminate_sub G x)) inside|/submxP[y /solution->]]; last first.
  exact: submxMl.
by rewrite -(addrK ((t * dot a x) *: (x *m G)) a) addmx_sub // eqmx_opp scalemx_sub ?submxMl.
Qed.

Definition square_of G : 'M[R]_d := \matrix_i vec (q_row G i).

Lemma vec_add a t b : vec (q_add d a t b) = vec a + real_of t *: vec b.
Proof.
by apply/rowP => j; rewrite !mxE {1}/q_entry nth_mkseq // real_of_reduced real_ofD real_ofM.
Qed.

Lemma square_update G t b : square_of (q_update d G t b) = update (square_of G) (real_of t) (vec b).
Proof.
apply/matrixP => i j; rewrite [LHS]mxE {1}/q_row nth_mkseq // vec_add !mxE big_ord1 !mxE.
by rewrite real_ofM mulrA.
Qed.

Lemma square_gram A : square_of (q_gram d A) = gram (map vec A).
Proof.
elim: A => [|a A IH] /=;
  last by rewrite square_update IH real_of1 /update scale1r /gram big_cons addrC.
by rewrite gram_nil; apply/matrixP => i j; rewrite !mxE /q_row /q_entry !nth_nil real_of0.
Qed.

Lemma q_eliminateE (columns : seq 'I_d) G a : semidefinite (square_of G) ->
  (forall i, i \notin columns -> row i (square_of G) = 0) ->
  omap real_of (q_eliminate d (map val columns) G a) =
  if (vec a <= square_of G)%MS then Some (score (square_of G) (vec a)) else None.
Proof.
elim: columns G a => [|j later IH] G a psd done /=.
  have -> : square_of G = 0 by apply/row_matrixP => i; rewrite done ?row0.
  rewrite -val_enum_ord all_map; case: allP => [zero|nonzero].
    have -> : vec a = 0.
      by apply/rowP => j; rewrite !mxE; apply/eqP; rewrite -real_of_eq0; apply/zero/mem_enum.
    by rewrite sub0mx /score /form dot0r /= real_of0.
  case: ifP => // /submx0null/rowP zero; case: nonzero => j _ /=.
  by rewrite real_of_eq0; move: (zero j); rewrite !mxE => ->.
pose x : vector d := delta_mx 0 j.
have entry b : real_of (q_entry b j) = dot (vec b) x by rewrite dot_entry trmx_delta -colE !mxE.
have pivot : vec (q_row G j) = x *m square_of G by rewrite -rowE rowK.
set t := QArith_base.Qopp _; set G' := q_update _ _ _ _; set a' := q_add _ _ _ _.
have tE : real_of t = - (form (square_of G) x)^-1 by rewrite real_ofN real_ofV entry pivot.
have GE : square_of G' = eliminate (square_of G) x by rewrite square_update tE pivot.
have := IH G' a'; rewrite GE vec_add real_ofM tE entry pivot => /(_ (eliminate_semidefinite x psd)).
have [-> step] := eliminate_score (vec a) x psd; move=> {}IH.
have /IH : forall i, i \notin later -> row i (eliminate (square_of G) x) = 0.
  move=> i fresh; have [->|ij] := eqVneq i j; first by rewrite rowE eliminate_null.
  rewrite rowE mul_update (dot_sym x _ psd.1) -rowE done ?inE ?negb_or ?ij //.
  by rewrite dot0l mulr0 scale0r addr0.
case: q_eliminate => [rest|]; case: ifP => // /step <- [<-]; cbv [omap obind oapp]; congr Some.
by rewrite real_of_reduced real_ofD real_ofN !real_ofM tE entry.
Qed.

Lemma q_tauE A a : real_of (q_tau d A a) = tau (map vec A) (vec a).
Proof.
have := @q_eliminateE (enum 'I_d) (q_gram d A) a; rewrite val_enum_ord square_gram /q_tau /tau.
move=> /(_ (gram_semidefinite _)) spec.
have /spec : forall i, i \notin enum 'I_d -> row i (gram (map vec A)) = 0.
  by move=> i; rewrite mem_enum.
rewrite in_spanE; case: q_eliminate => [l|]; case: ifP => //= _; last by rewrite real_of1.
by move=> [<-]; rewrite real_of_le real_of1; case: leP; rewrite ?real_of1.
Qed.

Lemma q_keepsE S a : q_keeps d S a = keeps (map vec S) (vec a).
Proof.
rewrite /q_keeps real_of_le real_of1 q_tauE /tau /keeps.
by case: in_span; rewrite ?le_minr lexx ?andbT.
Qed.

Lemma q_decisionsE earlier S A : map vec S = coreset earlier ->
  decisions earlier ++ q_decisions d S A = decisions (earlier ++ map vec A).
Proof.
elim: A earlier S => [|a A IH] earlier S kept /=; first by rewrite !cats0.
rewrite -!cat_rcons q_keepsE kept
  -(IH _ (if keeps (coreset earlier) (vec a) then rcons S a else S)).
  by rewrite /decisions online_rcons.
by rewrite coreset_rcons; case: keeps; rewrite ?map_rcons kept.
Qed.

End Programs.

Theorem executable_agrees : Statement.executable_agrees.
Proof.
move=> d A /=; split; last exact: (@q_decisionsE d [::] [::]).
rewrite /q_scores /online /mkseq size_map -map_comp; apply/eq_in_map => i.
by rewrite mem_iota /= add0n => lt; rewrite q_tauE map_take (nth_map [::]).
Qed.
