(* The greedy ellipsoid: each weight is paid for by the growth of pdet. *)
From Twinbound Require Export Weighted.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Calculus.
Import Reals.
Local Open Scope R_scope.

(* The difference of the sides is 0 at 0, and its derivative 1 − exp(t)·(1 − t) is not negative. *)
Lemma exp_quotient w : 0 < w -> exp w * (1 + 1 - w) <= 1 + 1 + w.
Proof.
move=> w0; pose f t := 2 + t - exp t * (2 - t).
have [|t [mean _]] := MVT_cor2 f (fun t => 0 + 1 - (exp t * (2 - t) + exp t * (0 - 1))) 0 w w0.
  move=> t _; have [two id] := (derivable_pt_lim_const 2 t, derivable_pt_lim_id t).
  apply: derivable_pt_lim_minus (derivable_pt_lim_plus _ _ _ _ _ two id) _.
  exact: derivable_pt_lim_mult (derivable_pt_lim_exp t) (derivable_pt_lim_minus _ _ _ _ _ two id).
have slope : exp t * (1 - t) <= 1.
  have := exp_plus t (- t); rewrite Rplus_opp_r exp_0.
  by have := exp_ineq1_le (- t); have := exp_pos t; Lra.nra.
by move: mean; rewrite /f exp_0; Lra.nra.
Qed.

End Calculus.

Lemma weight_paid (floor u w : R) : 0 <= floor -> 1 < u -> 0 < w -> w <= 1 ->
  w <= Num.max (2 * (1 - 1 / u)) floor -> w <= (1 + floor) * ln (1 + w * u).
Proof.
move=> floor0 u1 w0 w1; have u0 := lt_trans ltr01 u1.
have grows : 1 < 1 + w * u by rewrite ltr_addl mulr_gt0.
have ln0 := ln_gt0 grows; rewrite le_maxr => /orP[near|small].
  suff : w <= ln (1 + w * u) by move: floor0 ln0; nonlinear.
  pose e : R := Rtrigo_def.exp w; have e0 : 0 < e by apply/ltR/Exp_prop.exp_pos.
  have quotient : e * (2 - w) <= 2 + w by apply/leR/exp_quotient/ltR.
  have {1}<- : ln e = w by apply: Rpower.ln_exp.
  have : 2 <= u * (2 - w).
    by move: near u0 (mulfV (lt0r_neq0 u0)); rewrite div1r; nonlinear.
  by move=> /(ler_wpmul2l (ltW w0)) large; apply: ln_le e0 _; move: quotient large w1; nonlinear.
have pos : 0 < 1 + w by move: w0; linear.
have : ln (1 + w) <= ln (1 + w * u) by apply: ln_le pos _; move: w0 u1; nonlinear.
have /ln_tangent : 0 < (1 + w)^-1 by rewrite invr_gt0.
rewrite lnV // => /(ler_wpmul2l (ltW pos)) tangent /(ler_wpmul2l (ltW pos)).
by move: tangent (mulfV (lt0r_neq0 pos)) (ler_wpmul2r (ltW ln0) small); linear.
Qed.

Lemma total_rcons d (W : weighted d) w a : \sum_(p <- rcons W (w, a)) p.1 = \sum_(p <- W) p.1 + w.
Proof. by rewrite -cats1 big_cat big_seq1. Qed.

Lemma greedy_invariant d (floor : R) (W : weighted d) :
  0 <= floor -> follows (greedy_rule floor) W -> let A := unzip2 W in let Q := weighted_gram W in
  [/\ spans Q A, all (fun p => 0 <= p.1) W, forall x a, a \in A -> dot a x ^+ 2 <= form Q x
    & \sum_(p <- W) p.1 <= (rank A)%:R + (1 + floor) * ln (pdet Q / volume A)].
Proof.
move=> floor0; move: W; apply: follows_ind => [|W a w [Q weights covered paid]] /=.
  rewrite weighted_gram_nil big_nil rank_nil volume_nil pdet0 divr1 ln1 mulr0 addr0.
  by split=> //; apply: spans_nil.
have [h part] := orthogonal_part_exists (unzip2 W) a; have psd := Q.1.
rewrite /greedy_rule weighted_gram_rcons unzip2_rcons all_rcons weights andbT rank_rcons.
rewrite (volume_rcons part) total_rcons /=.
have cover : 0 <= w -> (forall x, (1 - w) * dot a x ^+ 2 <= form (weighted_gram W) x) ->
    forall x b, b \in rcons (unzip2 W) a -> dot b x ^+ 2 <= form (update (weighted_gram W) w a) x.
  move=> w0 new x b; rewrite form_update mem_rcons inE => /predU1P[->|/(covered x) old].
    by move: (new x); linear.
  by rewrite ler_paddr // mulr_ge0 ?sqr_ge0.
have [inside|out] /= := boolP (in_span _ a); last first.
  move=> w1; rewrite w1 in cover *; have [Q' ->] := spans_outside Q out part ltr01; split=> //.
    by apply: cover => // x; rewrite subrr mul0r psd.2.
  have /orthogonal_partP[near _] := part; rewrite in_spanE in out.
  rewrite mul1r -mulf_div divff ?lt0r_neq0 ?(orthogonal_gt0 out near) // mulr1 natrD.
  by rewrite addrAC ler_add2r.
have [u0 _] := spans_score Q inside; have aQ : (a <= weighted_gram W)%MS by rewrite Q.2 -in_spanE.
have bound x := score_bound x psd aQ; set u := score _ a in u0 bound * => rule.
have [w0 enough cost] : [/\ 0 <= w, (1 - w) * u <= 1 & w <= (1 + floor) * ln (1 + w * u)].
  move: rule; case: (leP u 1) => [u1 ->|u1 [/andP[low w1] high]].
    by rewrite subr0 mul1r mul0r addr0 ln1 mulr0.
  have enough : (1 - w) * u <= 1 by rewrite -ler_pdivl_mulr ?(lt_trans ltr01) //; move: low; linear.
  have w0 : 0 < w by move: enough u1; nonlinear.
  by split=> //; [apply: ltW|apply: weight_paid].
have factor : 0 < 1 + w * u by move: w0 u0; nonlinear.
have [Q' ->] := spans_inside Q inside factor; split=> //.
  apply: cover => // x; have := bound x; have := psd.2 x; have := sqr_ge0 (dot a x).
  by have [] := leP w 1; move: enough; nonlinear.
rewrite addn0 -/u mulrAC lnM ?divr_gt0 ?volume_gt0 ?pdet_gt0 // mulrDr addrA.
exact: ler_add.
Qed.

Theorem greedy_ellipsoid : Statement.greedy_ellipsoid.
Proof.
move=> d W floor floor0 /(greedy_invariant floor0)[[[_ pos] _] weights covered paid] /=.
have {}weights p : p \in W -> 0 <= p.1 by move: p; apply/allP.
split=> // x; apply/andP; split.
  by apply: max_le (sqrtr_ge0 _) _ => a /(covered x); rewrite norm_le_sqrt.
apply: le_of_squares; first by rewrite mulr_ge0 ?sqrtr_ge0 ?height_ge0.
have total : 0 <= \sum_(p <- W) p.1 by rewrite big_seq; apply: sumr_ge0.
rewrite exprMn (sqr_sqrtr total) (sqr_sqrtr (pos x)).
rewrite /form mulmx_sumr dot_sum mulr_suml !big_seq; apply: ler_sum => p mem.
rewrite -scalemxAr mul_outer !dotZl ler_wpmul2l ?weights // -expr2 -[dot _ _ ^+ 2]sqr_norm.
by rewrite ler_sqr ?nnegrE ?normr_ge0 ?height_ge0 // height_ge // map_f.
Qed.

Theorem example_greedy : Statement.example_greedy.
Proof.
move=> d + floor; apply: follows_exists => W a _; rewrite /greedy_rule.
case: in_span => /=; last by eexists.
set u := score _ a; case: (leP u 1) => u1; first by eexists.
have u0 := lt_trans ltr01 u1; exists (1 - 1 / u).
rewrite lexx le_maxr ger_addl oppr_le0 divr_ge0 ?(ltW u0) //; split=> //; apply/orP; left.
have : 1 / u <= 1 by rewrite ler_pdivr_mulr // mul1r ltW.
by linear.
Qed.
