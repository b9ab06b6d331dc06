(* Hulls, ellipsoids and linear programs. *)
From Twinbound Require Export Coreset.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Hulls.
Variable d : nat.
Implicit Types (a x y : vector d) (A S : rows d).

Lemma in_hull_sub S A t y : {subset S <= A} -> in_hull t S y -> in_hull t A y.
Proof. by move=> sub [W [mem eq le]]; exists W; split=> // a /mem/sub. Qed.

Lemma hull_in_ellipsoid A y : in_hull 1 A y ->
  (y <= gram (coreset A))%MS /\ score (gram (coreset A)) y <= 1.
Proof.
move=> hull; apply/covered_iff => x; rewrite -norm_le_sqrt ?form_gram_ge0 // -norm2E.
by apply: le_trans (weights_bound_distortion x hull) _; rewrite mul1r height_norm2.
Qed.

(* Cauchy–Schwarz for a list, from 2·s·t·|v| ≤ s² + t²·v². *)
Lemma norm1_le S x : form (gram S) x <= 1 -> \sum_(a <- S) `|dot a x| <= sqrt (size S)%:R.
Proof.
case: S => [|b S'] le; first by rewrite big_nil sqrtr_ge0.
set S := b :: S' in le *; set t := sqrt _.
have t0 : 0 < t by rewrite sqrtr_gt0 ltr0n.
have : \sum_(a <- S) (2 * t * `|dot a x| - t ^+ 2 * dot a x ^+ 2) <= (size S)%:R * 1.
  apply: sum_le_size => a _; rewrite -[dot a x ^+ 2]sqr_norm.
  by move: (sqr_ge0 (t * `|dot a x| - 1)); linear.
rewrite sumrB -!mulr_sumr -form_gram -[(size S)%:R]sqr_sqrtr // -/t.
by move: t0 le (ler_wpmul2l (sqr_ge0 t) le); nonlinear.
Qed.

Lemma ellipsoid_in_hull S y : (y <= gram S)%MS -> score (gram S) y <= 1 ->
  in_hull (sqrt (size S)%:R) S y.
Proof.
move=> /submxP[x ->]; rewrite score_solution ?gram_sym // => /norm1_le le.
exists [seq (dot a x, a) | a <- S]; rewrite !big_map /unzip2 -map_comp map_id; split=> //.
by rewrite mulmx_sumr; apply: eq_bigr => a _; rewrite mul_outer.
Qed.

Lemma polytope_in_ellipsoid A x :
  height A x <= 1 -> norm2 (coreset A) x <= sqrt (size (coreset A))%:R.
Proof.
move=> le; rewrite -[X in _ <= X]mulr1; apply: norm2_le => // a /coreset_sub mem.
exact: le_trans (height_ge x mem) le.
Qed.

Lemma solution_bound A y x : height A x <= 1 -> let G := gram (coreset A) in
  dot (y *m G) x <= sqrt (form G y) * sqrt (size (coreset A))%:R.
Proof.
move=> /polytope_in_ellipsoid le /=; apply: le_trans (ler_wpmul2l (sqrtr_ge0 _) le).
apply: le_trans (ler_norm _) _; rewrite norm2E -sqrtrM ?form_gram_ge0 //.
by rewrite norm_le_sqrt ?mulr_ge0 ?form_gram_ge0 //; apply/cauchy_schwarz/gram_semidefinite.
Qed.

End Hulls.

Theorem hull_sandwich : Statement.hull_sandwich.
Proof.
move=> d A y; split; first exact/in_hull_sub/coreset_sub.
by case/hull_in_ellipsoid; apply: ellipsoid_in_hull.
Qed.

Theorem ellipsoid_sandwich : Statement.ellipsoid_sandwich.
Proof. by move=> d A x; split; [apply/le_trans/height_norm2|apply: polytope_in_ellipsoid]. Qed.

Theorem polar_ellipsoid_sandwich : Statement.polar_ellipsoid_sandwich.
Proof.
move=> d A y /=; rewrite in_spanE -(coreset_span A); split; first exact: hull_in_ellipsoid.
by move=> [inside /(ellipsoid_in_hull inside)]; apply/in_hull_sub/coreset_sub.
Qed.

Theorem linear_program : Statement.linear_program.
Proof.
move=> d A _ y root delta /= <- delta0; rewrite -/(form _ y) => /andP[low high].
set G := gram _ in low high *; have q0 : 0 <= form G y by apply: form_gram_ge0.
have s0 := sqrtr_ge0 (form G y); have root0 := le_trans s0 low.
have inverse0 : 0 <= root^-1 by rewrite invr_ge0.
have value : sqrt (form G y) <= (1 + delta) * (root^-1 * form G y).
  move: root0; rewrite le0r => /predU1P[zero|pos].
    by apply: le_trans low _; rewrite zero invr0 mul0r mulr0.
  rewrite mulrCA ler_pdivl_mull // -{2}(sqr_sqrtr q0).
  by move: (ler_wpmul2r s0 high); linear.
split=> [|x /(solution_bound y) /le_trans]; last first.
  by apply; rewrite dotZr -/(form G y) mulrAC ler_wpmul2r ?sqrtr_ge0.
apply: le_trans (height_norm2 _ _) _; rewrite norm2E form_scale sqrtrM ?sqr_ge0 // sqrtr_sqr.
rewrite ger0_norm //; apply: le_trans (ler_wpmul2l inverse0 low) _.
by have [->|/mulVf->] := eqVneq root 0; rewrite ?mulr0.
Qed.

Theorem linear_program_bounded : Statement.linear_program_bounded.
Proof.
move=> d A c; have solvable : in_span A c <-> exists y, y *m gram (coreset A) = c.
  by rewrite in_spanE -(coreset_span A); split=> [/submxP[y ->]|[y <-]]; [exists y|apply: submxMl].
split=> //; split=> [/solvable[y <-]|[bound le]]; first by eexists => x /(solution_bound y); apply.
apply: contraT => /outside_span_unbounded[x [flat pos]].
suff /le : height A (((bound + 1) / dot c x) *: x) <= 1.
  by rewrite dotZr divfK ?lt0r_neq0 // ger_addl ler10.
apply: max_le => // a /(height_ge x); rewrite flat normr_le0 dotZr => /eqP->.
by rewrite mulr0 normr0.
Qed.

Theorem linear_program_scaled : Statement.linear_program_scaled.
Proof.
move=> d A c z Delta /= Delta0 distortion feasible best; split=> [|x le].
  by apply: le_trans (distortion z) _; rewrite ler_pimulr.
by apply/best/(le_trans _ le)/height_sub/coreset_sub.
Qed.
