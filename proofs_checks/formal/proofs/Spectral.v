(* The barrier rule: both barriers stay semidefinite, and each kept row raises their pdets. *)
From Twinbound Require Export Weighted.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Barriers.
Variable eps : R.
Hypothesis eps0 : 0 < eps.
Implicit Types u l w : R.

Definition gain : R := 1 + 3 * eps ^+ 2 / 4.

Lemma gain_gt1 : 1 < gain.
Proof. by rewrite ltr_addl divr_gt0 //; move: eps0; nonlinear. Qed.

Lemma both_positive u l w : 0 <= u -> 0 <= l ->
  1 <= (1 + (1 + eps - w) * u) * (1 + (w - (1 - eps)) * l) ->
  0 < 1 + (1 + eps - w) * u /\ 0 < 1 + (w - (1 - eps)) * l.
Proof.
move=> u0 l0 product; have [small|large] := leP w 1.
  have first : 0 < 1 + (1 + eps - w) * u by move: u0 eps0 small; nonlinear.
  by split=> //; rewrite -(pmulr_rgt0 _ first) (lt_le_trans ltr01).
have second : 0 < 1 + (w - (1 - eps)) * l by move: l0 eps0 large; nonlinear.
by split=> //; rewrite -(pmulr_lgt0 _ second) (lt_le_trans ltr01).
Qed.

Hypothesis eps1 : eps < 1.

(* With 1/u = (1+ε)s and 1/l = (1−ε)t, a row is kept when t < s + 1. Then σ² ≥ 4st. *)
Lemma kept_gain u l w : 0 < u -> 0 < l -> (1 + (1 + eps) * u) * (1 - (1 - eps) * l) < 1 ->
  `|w - (1 + (1 / u - 1 / l) / 2)| <= eps * (1 / u + 1 / l + 2 * eps) / 4 ->
  0 < w /\ gain <= (1 + (1 + eps - w) * u) * (1 + (w - (1 - eps)) * l).
Proof.
move=> u0 l0; have [above below] : 0 < 1 + eps /\ 0 < 1 - eps by split; move: eps0 eps1; linear.
have [two four] : 0 < 2 :> R /\ 0 < 4 :> R by split; linear.
have reciprocal v k : 0 < v -> 0 < k :> R -> exists2 s, 0 < s & v = (k * s)^-1.
  move=> v0 k0; exists (k^-1 / v); first by rewrite divr_gt0 ?invr_gt0.
  by rewrite mulVKf ?invrK ?lt0r_neq0.
have [s s0 ->] := reciprocal _ _ u0 above; have [t t0 ->] := reciprocal _ _ l0 below.
rewrite !div1r !invrK; set sigma := _ + _ + 2 * eps; set e := w - _.
have -> : (1 + (1 + eps) / ((1 + eps) * s)) * (1 - (1 - eps) / ((1 - eps) * t))
          = (s + 1) * (t - 1) / (s * t) by field; rewrite !lt0r_neq0.
rewrite ltr_pdivr_mulr ?mulr_gt0 // ler_pdivl_mulr // => kept rounding.
have {}kept : t < s + 1 by move: kept; linear.
have sigmaE : sigma = s + t + eps * (s - t + 2) by rewrite /sigma; ring.
have room : 0 < eps * (s - t + 2) by move: eps0 kept; nonlinear.
split.
  have : 2 * e = 2 * w - (s - t + 2) - eps * (s + t) by rewrite /e; field.
  have : 0 < (1 - eps) * (eps * (s - t + 2)) by apply: mulr_gt0.
  have : 0 < (1 - eps) * (s - t + 2) by move: below kept; nonlinear.
  move: rounding (ler_norm (- e)) (mulr_gt0 eps0 s0) (mulr_gt0 eps0 t0) room.
  by rewrite normrN sigmaE; linear.
have -> : (1 + (1 + eps - w) / ((1 + eps) * s)) * (1 + (w - (1 - eps)) / ((1 - eps) * t))
          = (sigma ^+ 2 - 4 * e ^+ 2) / (4 * ((1 + eps) * s) * ((1 - eps) * t)).
  by rewrite /sigma /e; field; rewrite !lt0r_neq0.
have -> : gain = (4 + 3 * eps ^+ 2) / 4 by rewrite /gain; field.
rewrite ler_pdivl_mulr ?mulr_gt0 // mulrAC ler_pdivr_mulr //.
have error : 16 * e ^+ 2 <= eps ^+ 2 * sigma ^+ 2.
  by rewrite -[e ^+ 2]sqr_norm; move: rounding (normr_ge0 e); nonlinear.
have mean : 4 * s * t <= sigma ^+ 2.
  have : s + t <= sigma by move: sigmaE room; linear.
  by move: s0 t0 (sqr_ge0 (s - t)); nonlinear.
have slack : 0 <= 4 - eps ^+ 2 by move: eps0 eps1; nonlinear.
move: error (ler_wpmul2l slack mean) (mulr_ge0 (sqr_ge0 (eps ^+ 2)) (ltW (mulr_gt0 s0 t0))).
by linear.
Qed.

Variable d : nat.
Implicit Type W : weighted d.

Definition upper W := (1 + eps) *: gram (unzip2 W) - weighted_gram W.
Definition lower W := weighted_gram W - (1 - eps) *: gram (unzip2 W).

Lemma upper_rcons W w a : upper (rcons W (w, a)) = update (upper W) (1 + eps - w) a.
Proof.
rewrite /upper unzip2_rcons gram_rcons weighted_gram_rcons /update scale1r scalerDr scalerBl.
by rewrite opprD addrACA.
Qed.

Lemma lower_rcons W w a : lower (rcons W (w, a)) = update (lower W) (w - (1 - eps)) a.
Proof.
rewrite /lower unzip2_rcons gram_rcons weighted_gram_rcons /update scale1r scalerDr.
by rewrite [(w - _) *: _]scalerBl opprD addrACA.
Qed.

Definition invariant W := let A := unzip2 W in
  [/\ spans (upper W) A, spans (lower W) A, all (fun p => 0 <= p.1) W
    & (eps ^+ rank A * volume A) ^+ 2 * gain ^+ count (fun p => p.1 != 0) W
      <= pdet (upper W) * pdet (lower W) * gain ^+ rank A].

Lemma barrier_invariant W : follows (barrier_rule eps) W -> invariant W.
Proof.
have gain0 : 0 < gain by apply: lt_trans gain_gt1.
move: W; apply: follows_ind => [|W a w [U L weights grown]].
  rewrite /invariant /upper /lower /= gram_nil weighted_gram_nil !scaler0 subr0.
  by split=> //; try exact: spans_nil; rewrite rank_nil volume_nil pdet0; linear.
have [h part] := orthogonal_part_exists (unzip2 W) a.
rewrite /barrier_rule /invariant -/(upper W) -/(lower W) upper_rcons lower_rcons unzip2_rcons.
rewrite all_rcons weights andbT rank_rcons (volume_rcons part) -[rcons W _]cats1 count_cat /= addn0.
have [inside|out] /= := boolP (in_span _ a); last first.
  move=> ->; have -> : 1 + eps - 1 = eps by ring.
  have -> : 1 - (1 - eps) = eps by ring.
  have [U' ->] := spans_outside U out part eps0; have [L' ->] := spans_outside L out part eps0.
  split=> //; rewrite oner_neq0 !addn1 ![_ ^+ (rank _).+1]exprS [gain ^+ _.+1]exprS.
  move: (_ ^+ rank _) (gain ^+ rank _) (gain ^+ count _ _) (volume _) grown => e G K V.
  have factor := mulr_ge0 (sqr_ge0 (eps * dot h h)) (ltW gain0); move/(ler_wpmul2r factor).
  by generalize (pdet (upper W)) (pdet (lower W)) (dot h h) gain => ? ? ? ?; linear.
have [[u0 upos] [l0 lpos]] := (spans_score U inside, spans_score L inside).
set u := score (upper W) a in u0 upos *; set l := score (lower W) a in l0 lpos * => rule.
have [w0 factor] :
  0 <= w /\ gain ^+ (w != 0) <= (1 + (1 + eps - w) * u) * (1 + (w - (1 - eps)) * l).
  move: rule; case: leP => [skip ->|keep rounding].
    by rewrite eqxx expr0; split=> //; move: skip; linear.
  have a0 : a != 0.
    by apply: contraTneq keep => a0; rewrite /u /l a0 /score /form !dot0r -leNgt; linear.
  have [||w0] := kept_gain _ _ keep rounding; rewrite ?upos ?lpos //.
  by rewrite (lt0r_neq0 w0) (ltW w0).
have [up down] := both_positive u0 l0 (le_trans (exprn_ege1 _ (ltW gain_gt1)) factor).
have [U' ->] := spans_inside U inside up; have [L' ->] := spans_inside L inside down.
split=> //; rewrite addn0 exprD -/u -/l.
have power n : 0 <= gain ^+ n by rewrite exprn_ge0 // ltW.
rewrite mulrA [X in _ <= X * _]mulrACA [X in _ <= X]mulrAC.
exact: ler_pmul (mulr_ge0 (sqr_ge0 _) (power _)) (power _) grown factor.
Qed.

End Barriers.

Theorem spectral_sandwich : Statement.spectral_sandwich.
Proof.
move=> d W eps i x /andP[eps0 eps1] obeys /=; split.
  by have [_ _ /allP] := barrier_invariant eps0 eps1 obeys.
have [[[_ /(_ x) U] _] [[_ /(_ x) L] _] _ _] :=
  barrier_invariant eps0 eps1 (follows_take (i := i) obeys).
by move: U L; rewrite !formB !formZ !subr_ge0 => -> ->.
Qed.

Theorem spectral_size : Statement.spectral_size.
Proof.
move=> d W eps /andP[eps0 eps1] /(barrier_invariant eps0 eps1)[[U UG] [L LG] _] /=.
set A := unzip2 W => grown; split=> [|M /pdet_integers/andP[le /(le_trans le)]]; last first.
  rewrite growthE => /log2_power; rewrite /log2 mulrA ler_pmul2r ?invr_gt0 ?ln2_gt0 //.
  by apply; rewrite ?growth_gt0 // divr_ge0 // mulr_ge0 ?sqr_ge0 ?mulr_ge0.
have gain1 := gain_gt1 eps0; have gain0 := lt_trans ltr01 gain1.
have : pdet (upper eps W) * pdet (lower eps W) <= (eps ^+ rank A * pdet (gram A)) ^+ 2.
  rewrite rankE; apply: pdet_concave (gram_semidefinite A) UG LG _ => // y.
  by rewrite !formB !formZ -/A; linear.
move=> /(ler_wpmul2r (ltW (exprn_gt0 (rank A) gain0))) /(le_trans grown).
rewrite growthE; have [-> V0 _] := pdet_product A; have growth0 := growth_gt0 A.
rewrite [_ * (volume A * _)]mulrA [(_ * growth A) ^+ 2]exprMn -[X in _ <= X -> _]mulrA.
rewrite ler_pmul2l; last by apply/exprn_gt0/mulr_gt0 => //; apply: exprn_gt0.
move=> /(ln_le (exprn_gt0 _ gain0)); rewrite lnM ?exprn_gt0 // !lnX // -/(gain eps).
by move=> le; rewrite -ler_subl_addl ler_pdivl_mulr ?ln_gt0 //; move: le; linear.
Qed.

Theorem example_barrier : Statement.example_barrier.
Proof.
move=> d + eps /andP[eps0 eps1];
  apply: follows_exists => W a /(barrier_invariant eps0 eps1)[U L _ _].
rewrite /barrier_rule -/(upper eps W) -/(lower eps W).
have [inside|_] /= := boolP (in_span _ a); last by eexists.
case: (1 <= _); first by eexists.
have [[u0 _] [l0 _]] := (spans_score U inside, spans_score L inside).
exists (1 + (1 / score (upper eps W) a - 1 / score (lower eps W) a) / 2).
rewrite subrr normr0 divr_ge0 //; last by linear.
by move: (divr_ge0 ler01 u0) (divr_ge0 ler01 l0) eps0; nonlinear.
Qed.
