(* A list of rows: its span, its scores, and pdet = V·growth. *)
From Twinbound Require Export Pdet.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Rows.
Variable d : nat.
Implicit Types (a b h x y : vector d) (A S : rows d).

Lemma gram_nil : gram ([::] : rows d) = 0.
Proof. exact: big_nil. Qed.

Lemma gram_rcons A a : gram (rcons A a) = update (gram A) 1 a.
Proof. by rewrite /gram -cats1 big_cat big_seq1 /update scale1r. Qed.

Lemma gram_semidefinite A : semidefinite (gram A).
Proof.
elim/last_ind: A => [|A a IH]; first by rewrite gram_nil; apply: semidefinite0.
by rewrite gram_rcons; apply: semidefinite_add.
Qed.

Lemma gram_sym A : (gram A)^T = gram A.
Proof. by case: (gram_semidefinite A). Qed.

Lemma form_gram A x : form (gram A) x = \sum_(a <- A) dot a x ^+ 2.
Proof. by rewrite /form mulmx_sumr dot_sum; apply: eq_bigr => a _; rewrite mul_outer dotZl. Qed.

Lemma form_gram_ge0 A x : 0 <= form (gram A) x.
Proof. exact: (gram_semidefinite A).2. Qed.

Lemma norm2E A x : norm2 A x = sqrt (form (gram A) x).
Proof. by rewrite form_gram. Qed.

Lemma norm2_sqr A x : norm2 A x ^+ 2 = form (gram A) x.
Proof. by rewrite norm2E sqr_sqrtr ?form_gram_ge0. Qed.

Lemma gram_matrix A : gram A = (matrix_of A)^T *m matrix_of A.
Proof.
apply/matrixP => i j; rewrite summxE (big_nth 0) big_mkord mxE; apply: eq_bigr => k _.
by rewrite !mxE big_ord1 mxE.
Qed.

Lemma member_bound A a x : a \in A -> dot a x ^+ 2 <= form (gram A) x.
Proof.
by move=> mem; rewrite form_gram (big_rem _ mem) ler_addl sumr_ge0 // => b _; rewrite sqr_ge0.
Qed.

Lemma covered_iff S a :
  (forall x, dot a x ^+ 2 <= form (gram S) x) <-> (a <= gram S)%MS /\ score (gram S) a <= 1.
Proof.
have [there back] := score_least a (gram_semidefinite S) ler01.
by split=> [bound|/back bound x]; [apply: there => x; rewrite mul1r | rewrite -[form _ _]mul1r].
Qed.

Lemma member_covered A a : a \in A -> (a <= gram A)%MS /\ score (gram A) a <= 1.
Proof. by move=> mem; apply/covered_iff => x; apply: member_bound. Qed.

Lemma member_span A a : a \in A -> (a <= gram A)%MS.
Proof. by case/member_covered. Qed.

Lemma gram_span A : (matrix_of A :=: gram A)%MS.
Proof.
apply/eqmxP; rewrite {2}gram_matrix submxMl andbT.
by apply/row_subP => i; rewrite rowK member_span ?mem_nth.
Qed.

Lemma in_spanE A a : in_span A a = (a <= gram A)%MS.
Proof. by rewrite /in_span gram_span. Qed.

Lemma rankE A : rank A = \rank (gram A).
Proof. by rewrite /rank gram_span. Qed.

Lemma gram_sub A m (B : 'M_(m, d)) : (forall a, a \in A -> (a <= B)%MS) -> (gram A <= B)%MS.
Proof. by move=> sub; rewrite -gram_span; apply/row_subP => i; rewrite rowK sub ?mem_nth. Qed.

Lemma span_rcons A a : (gram (rcons A a) :=: gram A + a)%MS.
Proof. by rewrite gram_rcons; apply: update_span (gram_semidefinite A) ltr01. Qed.

Lemma rank_nil : rank ([::] : rows d) = 0%N.
Proof. by rewrite rankE gram_nil mxrank0. Qed.

Lemma rank_rcons A a : rank (rcons A a) = (rank A + ~~ in_span A a)%N.
Proof. by rewrite !rankE span_rcons rank_add_row in_spanE. Qed.

Lemma gram_score_ge0 A a : in_span A a -> 0 <= score (gram A) a.
Proof. by rewrite in_spanE; apply: score_ge0 (gram_semidefinite A). Qed.

Lemma factor_gt0 A a : in_span A a -> 0 < 1 + score (gram A) a.
Proof. by move/gram_score_ge0; linear. Qed.

Lemma size_online T (f : rows d -> vector d -> T) A : size (online f A) = size A.
Proof. exact: size_mkseq. Qed.

Lemma online_rcons T (f : rows d -> vector d -> T) A a :
  online f (rcons A a) = rcons (online f A) (f A a).
Proof.
rewrite /online /mkseq size_rcons -[(size A).+1]addn1 iotaD map_cat /= add0n -!cats1.
rewrite take_size_cat // nth_cat ltnn subnn; congr (_ ++ _).
by apply/eq_in_map => i; rewrite mem_iota /= add0n take_cat nth_cat => ->.
Qed.

Lemma score_sum_rcons A a : score_sum (rcons A a) = score_sum A + tau A a.
Proof. by rewrite /score_sum online_rcons -cats1 big_cat big_seq1. Qed.

Lemma growth_nil : growth ([::] : rows d) = 1.
Proof. exact: big_nil. Qed.

Lemma growth_rcons A a :
  growth (rcons A a) = growth A * (if in_span A a then 1 + score (gram A) a else 1).
Proof. by rewrite /growth online_rcons -cats1 big_cat big_seq1. Qed.

Lemma growth_gt0 A : 0 < growth A.
Proof.
elim/last_ind: A => [|A a IH]; first by rewrite growth_nil.
by rewrite growth_rcons mulr_gt0 //; case: ifP => // /factor_gt0.
Qed.

Lemma basis_rcons A a : basis (rcons A a) = if in_span A a then basis A else rcons (basis A) a.
Proof.
by rewrite /basis online_rcons mask_rcons ?size_online //; case: (in_span A a);
  rewrite /= ?cats0 ?cats1.
Qed.

Lemma basis_span A : (gram (basis A) :=: gram A)%MS.
Proof.
elim/last_ind: A => [|A a IH] //; rewrite basis_rcons in_spanE.
apply: eqmx_trans (eqmx_sym (span_rcons A a)); case: ifP => [/addsmx_idPl same|_].
  exact: eqmx_trans IH (eqmx_sym same).
by apply: eqmx_trans (span_rcons _ _) _; apply: adds_eqmx.
Qed.

Lemma size_basis A : size (basis A) = rank A.
Proof.
elim/last_ind: A => [|A a IH]; first by rewrite rank_nil.
by rewrite basis_rcons rank_rcons -IH; case: ifP; rewrite ?size_rcons ?addn0 ?addn1.
Qed.

Lemma volumeE A : volume A = pdet (gram (basis A)).
Proof.
rewrite gram_matrix pdet_swap pdet_det //; set B := matrix_of _.
have free : row_free B by rewrite /row_free /B gram_span basis_span size_basis rankE.
apply/det0P => -[v /eqP v0 null]; apply/v0/(row_free_inj free); rewrite mul0mx.
by apply: dot_eq0; rewrite dot_mulmx -mulmxA null dot0r.
Qed.

Lemma volume_gt0 A : 0 < volume A.
Proof. by rewrite volumeE; apply/pdet_gt0/gram_semidefinite. Qed.

Lemma volume_nil : volume ([::] : rows d) = 1.
Proof. exact: det_mx00. Qed.

Lemma orthogonal_partP A a h :
  orthogonal_part A a h <-> ((a - h)%R <= gram A)%MS /\ h *m gram A = 0.
Proof.
rewrite /orthogonal_part in_spanE; split=> -[inside null]; split=> //.
  by rewrite mulmx_sumr big1_seq // => b /= /null b0; rewrite mul_outer b0 scale0r.
by move=> b /member_span/(sym_spanP _ (gram_sym A)); apply.
Qed.

Lemma orthogonal_part_exists A a : exists h, orthogonal_part A a h.
Proof. by have [h ? ?] := orthogonal_exists a (gram_sym A); exists h; apply/orthogonal_partP. Qed.

(* The step outside the span, for any symmetric matrix with the span of A. *)
Lemma pdet_new_direction A G (w : R) a h : G^T = G -> (G :=: gram A)%MS -> w != 0 ->
  ~~ in_span A a -> orthogonal_part A a h -> pdet (update G w a) = pdet G * (w * dot h h).
Proof.
rewrite in_spanE => sym same w0 out /orthogonal_partP[inside null].
apply: pdet_outside; rewrite ?same ?(mulf_neq0 w0) ?gt_eqF ?(orthogonal_gt0 out) //.
have /submxP[D eq] : (G <= gram A)%MS by rewrite same.
by rewrite -sym eq trmx_mul gram_sym mulmxA null mul0mx.
Qed.

Lemma volume_rcons A a h : orthogonal_part A a h ->
  volume (rcons A a) = if in_span A a then volume A else volume A * dot h h.
Proof.
move=> part; rewrite !volumeE basis_rcons; case: ifPn => // out.
by rewrite gram_rcons (pdet_new_direction (gram_sym _) (basis_span A) _ out part) ?mul1r ?oner_neq0.
Qed.

Lemma score_sum_growth A : score_sum A <= (rank A)%:R + log2 (growth A).
Proof.
elim/last_ind: A => [|A a IH].
  by rewrite /score_sum big_nil rank_nil growth_nil /log2 ln1 mul0r addr0.
rewrite score_sum_rcons rank_rcons growth_rcons natrD /tau; case: ifP => [inside|_] /=.
  rewrite log2M ?growth_gt0 ?factor_gt0 //.
  by move: IH (min_le_log2 (gram_score_ge0 inside)); linear.
by rewrite mulr1; move: IH; linear.
Qed.

End Rows.

Theorem pdet_in_span : Statement.pdet_in_span.
Proof.
move=> d A a inside.
by rewrite gram_rcons pdet_inside ?mul1r ?gram_sym -?in_spanE // gt_eqF ?factor_gt0.
Qed.

Theorem pdet_new_row : Statement.pdet_new_row.
Proof.
move=> d A a h out part.
by rewrite gram_rcons (pdet_new_direction (gram_sym _) _ _ out part) ?mul1r ?oner_neq0.
Qed.

Theorem volume_of_heights : Statement.volume_of_heights.
Proof. by move=> d A a h /volume_rcons; split; rewrite ?volume_nil. Qed.

Theorem pdet_product : Statement.pdet_product.
Proof.
move=> d A; split; [|exact: volume_gt0|exact: size_basis].
elim/last_ind: A => [|A a IH]; first by rewrite gram_nil pdet0 volume_nil growth_nil mulr1.
have [h part] := orthogonal_part_exists A a; rewrite growth_rcons (volume_rcons part).
case: ifPn => [/pdet_in_span->|/pdet_new_row/(_ part)->]; rewrite IH; first by rewrite mulrA.
by rewrite mulr1 mulrAC.
Qed.

Lemma growthE d (A : rows d) : pdet (gram A) / volume A = growth A.
Proof. by have [-> /lt0r_neq0 V0 _] := pdet_product A; rewrite mulrC mulKf. Qed.

Theorem sum_of_scores_instance : Statement.sum_of_scores_instance.
Proof. by move=> d A; rewrite growthE score_sum_growth. Qed.

Theorem pdet_frobenius : Statement.pdet_frobenius.
Proof.
move=> d A; rewrite rankE; apply: pdet_trace (gram_semidefinite A) _.
by rewrite raddf_sum ler_sum // => a _ /=; rewrite mxtrace_mulC trace_mx11 -dot_entry.
Qed.

Theorem score_any_inverse : Statement.score_any_inverse.
Proof.
move=> d A a P /=; rewrite in_spanE => /submxP[y ->] inverse.
rewrite score_solution ?gram_sym // /form [RHS]dotC [RHS]dot_sym ?gram_sym //.
by rewrite -{1}inverse !mulmxA.
Qed.

Theorem score_is_supremum : Statement.score_is_supremum.
Proof.
move=> d A a /=; rewrite in_spanE => inside; split=> [x|].
  by rewrite norm2_sqr; apply: score_bound (gram_semidefinite A) inside.
have /submxP[y ->] := inside; exists y => //.
rewrite norm2_sqr score_solution ?gram_sym // -/(form _ y).
by have [->|q0] := eqVneq (form (gram A) y) 0; rewrite ?invr0 ?mulr0 // expr2 mulfK.
Qed.

Theorem online_dominates : Statement.online_dominates.
Proof.
move=> d earlier later a; set A := _ ++ _.
have /member_covered[_ le1] : a \in A by rewrite mem_cat mem_head orbT.
rewrite /tau; case: ifP => // inside; rewrite le_minr le1 andbT; have l0 := gram_score_ge0 inside.
apply: (proj2 (proj1 (score_least a (gram_semidefinite A) l0) _)) => x; rewrite in_spanE in inside.
apply: le_trans (score_bound x (gram_semidefinite _) inside) _.
by rewrite ler_wpmul2l // !form_gram big_cat ler_addl -form_gram form_gram_ge0.
Qed.

Theorem offline_sum : Statement.offline_sum.
Proof.
move=> d A; rewrite rankE; set G := gram A.
have -> : \sum_(a <- A) score G a = \tr (G *m pinvmx G).
  rewrite {2}/G mulmx_suml raddf_sum; apply: eq_bigr => a _ /=.
  by rewrite -mulmxA mxtrace_mulC trace_mx11 -dot_entry.
have inverse : row_base G *m pinvmx G *m col_base G = 1%:M.
  apply: (row_free_inj (row_base_free G)).
  by rewrite -mulmxA mulmx_base mul1mx mulmxKpV // eq_row_base.
by rewrite -(mxtrace1 _ (\rank G)) -inverse [RHS]mxtrace_mulC [in RHS]mulmxA (mulmx_base G).
Qed.
