(* Inner products, semidefinite matrices, and the score of a row against such a matrix. *)
From Twinbound Require Export Arithmetic.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Dot.
Variable d : nat.
Implicit Types a b x y : vector d.

Lemma dotE a x : a *m x^T = (dot a x)%:M.
Proof. by rewrite [LHS]mx11_scalar mxE; congr _%:M; apply: eq_bigr => j _; rewrite mxE. Qed.

Lemma dot_entry a x : dot a x = (a *m x^T) 0 0.
Proof. by rewrite dotE mxE. Qed.

Lemma dotC a x : dot a x = dot x a.
Proof. by apply: eq_bigr => j _; rewrite mulrC. Qed.

Lemma dotDl a b x : dot (a + b) x = dot a x + dot b x.
Proof. by rewrite -big_split; apply: eq_bigr => j _; rewrite mxE mulrDl. Qed.

Lemma dotZl t a x : dot (t *: a) x = t * dot a x.
Proof. by rewrite mulr_sumr; apply: eq_bigr => j _; rewrite mxE mulrA. Qed.

Lemma dotNl a x : dot (- a) x = - dot a x.
Proof. by rewrite -scaleN1r dotZl mulN1r. Qed.

Lemma dot0l x : dot 0 x = 0.
Proof. by rewrite -(scale0r 0) dotZl mul0r. Qed.

Lemma dotBl a b x : dot (a - b) x = dot a x - dot b x.
Proof. by rewrite dotDl dotNl. Qed.

Lemma dotBr a x y : dot a (x - y) = dot a x - dot a y.
Proof. by rewrite dotC dotBl !(dotC a). Qed.

Lemma dotZr t a x : dot a (t *: x) = t * dot a x.
Proof. by rewrite dotC dotZl dotC. Qed.

Lemma dot0r a : dot a 0 = 0.
Proof. by rewrite dotC dot0l. Qed.

Lemma dot_sum I (s : seq I) (f : I -> vector d) x :
  dot (\sum_(i <- s) f i) x = \sum_(i <- s) dot (f i) x.
Proof. by elim: s => [|i s IH]; rewrite ?big_nil ?dot0l // !big_cons dotDl IH. Qed.

Lemma dot_ge0 a : 0 <= dot a a.
Proof. by apply: sumr_ge0 => j _; rewrite -expr2 sqr_ge0. Qed.

Lemma dot_eq0 a : dot a a = 0 -> a = 0.
Proof.
move=> /psumr_eq0P zero; apply/rowP => j; apply/eqP; rewrite mxE -sqrf_eq0 expr2 zero // => i _.
by rewrite -expr2 sqr_ge0.
Qed.

Lemma dot_gt0 a : a != 0 -> 0 < dot a a.
Proof. by rewrite lt0r dot_ge0 andbT; apply: contra_neq (@dot_eq0 a). Qed.

Lemma mul_outer x a : x *m (a^T *m a) = dot a x *: a.
Proof. by rewrite mulmxA dotE mul_scalar_mx dotC. Qed.

End Dot.

Lemma dot_mulmx d e (a : vector d) (x : vector e) P : dot (a *m P) x = dot a (x *m P^T).
Proof. by rewrite !dot_entry trmx_mul trmxK mulmxA. Qed.

Section Forms.
Variable d : nat.
Implicit Types (a b h x y : vector d) (G H : 'M[R]_d) (t w : R).

Definition semidefinite G := G^T = G /\ forall x, 0 <= form G x.
Definition update G w a : 'M[R]_d := G + w *: (a^T *m a).

Lemma dot_sym G x y : G^T = G -> dot (x *m G) y = dot (y *m G) x.
Proof. by move=> sym; rewrite dot_mulmx sym dotC. Qed.

Lemma formB G H x : form (G - H) x = form G x - form H x.
Proof. by rewrite /form mulmxBr dotBl. Qed.

Lemma formZ t G x : form (t *: G) x = t * form G x.
Proof. by rewrite /form -scalemxAr dotZl. Qed.

Lemma form0 x : form 0 x = 0.
Proof. by rewrite /form mulmx0 dot0l. Qed.

Lemma form_null G x : x *m G = 0 -> form G x = 0.
Proof. by rewrite /form => ->; rewrite dot0l. Qed.

Lemma form_scale G t x : form G (t *: x) = t ^+ 2 * form G x.
Proof. by rewrite /form -scalemxAl dotZl dotZr mulrA. Qed.

Lemma form_shift G t x y : G^T = G ->
  form G (y - t *: x) = form G y - 2 * t * dot (x *m G) y + t ^+ 2 * form G x.
Proof.
move=> sym; rewrite /form mulmxBl -scalemxAl dotBl !dotBr !dotZl !dotZr (dot_sym y x sym).
by ring.
Qed.

Lemma mul_update G w a x : x *m update G w a = x *m G + (w * dot a x) *: a.
Proof. by rewrite mulmxDr -scalemxAr mul_outer scalerA. Qed.

Lemma form_update G w a x : form (update G w a) x = form G x + w * dot a x ^+ 2.
Proof. by rewrite /form mul_update dotDl dotZl -mulrA. Qed.

Lemma update_sym G w a : G^T = G -> (update G w a)^T = update G w a.
Proof.
by move=> sym; apply/matrixP => i j; rewrite -[in RHS]sym !mxE !big_ord1 !mxE [a 0 j * _]mulrC.
Qed.

Lemma updateK G w a : update (update G w a) (- w) a = G.
Proof. by rewrite /update scaleNr addrK. Qed.

Lemma semidefinite0 : semidefinite 0.
Proof. by split=> [|x]; rewrite ?trmx0 ?form0. Qed.

Lemma semidefinite_add G w a : semidefinite G -> 0 <= w -> semidefinite (update G w a).
Proof.
move=> [sym pos] w0; split=> [|x]; first exact: update_sym.
by rewrite form_update addr_ge0 // mulr_ge0 ?sqr_ge0.
Qed.

Lemma cauchy_schwarz G x y : semidefinite G -> dot (x *m G) y ^+ 2 <= form G x * form G y.
Proof.
move=> [sym pos]; have shift t := pos (y - t *: x).
have := pos x; rewrite le0r => /predU1P[q0|q0].
  have [->|b0] := eqVneq (dot (x *m G) y) 0; first by rewrite q0; linear.
  have := shift ((form G y + 1) / dot (x *m G) y);
    rewrite form_shift // q0 -[2 * _ * _]mulrA divfK //.
  by move: (pos y); linear.
have := shift (dot (x *m G) y / form G x); rewrite form_shift //.
move: (_ / _) (divfK (lt0r_neq0 q0) (dot (x *m G) y)) => t <-.
by move: q0; nonlinear.
Qed.

Lemma dot_cauchy_schwarz a x : dot a x ^+ 2 <= dot a a * dot x x.
Proof.
have := @cauchy_schwarz 1%:M a x; rewrite /form !mulmx1; apply.
by split=> [|y]; rewrite ?trmx1 // /form mulmx1 dot_ge0.
Qed.

Lemma semidefinite_null G x : semidefinite G -> form G x = 0 -> x *m G = 0.
Proof.
move=> psd q0; apply/dot_eq0/eqP; rewrite -sqrf_eq0 eq_le sqr_ge0 andbT.
by have := cauchy_schwarz x (x *m G) psd; rewrite q0 mul0r.
Qed.

(* A row space is what is orthogonal to the kernel. *)
Lemma spanP m (B : 'M[R]_(m, d)) a :
  reflect (forall x, x *m B^T = 0 -> dot a x = 0) (a <= B)%MS.
Proof.
apply: (iffP idP) => [/submxP[y ->] x null|orthogonal]; first by rewrite dot_mulmx null dot0r.
rewrite submxE; apply/eqP/rowP => j; rewrite [RHS]mxE -(orthogonal (row j (cokermx B)^T)).
  by rewrite mxE; apply: eq_bigr => i _; rewrite [row _ _ _ _]mxE [_^T _ _]mxE.
by rewrite -row_mul -trmx_mul mulmx_coker trmx0 row0.
Qed.

Lemma sym_spanP G a : G^T = G -> reflect (forall x, x *m G = 0 -> dot a x = 0) (a <= G)%MS.
Proof. by move=> sym; have := spanP G a; rewrite sym. Qed.

Lemma square_span G : G^T = G -> (G <= G *m G)%MS.
Proof.
move=> sym; apply/row_subP => i; apply/spanP => x; rewrite trmx_mul sym mulmxA => null.
rewrite rowE dot_sym // (@dot_eq0 _ (x *m G)) ?dot0l //.
by rewrite dot_sym // null dot0l.
Qed.

Lemma orthogonal_exists G a : G^T = G -> exists2 h, ((a - h)%R <= G)%MS & h *m G = 0.
Proof.
move=> sym; have /submxP[z eq] := submx_trans (submxMl a G) (square_span sym).
exists (a - z *m G); first by rewrite opprB addrC subrK submxMl.
by rewrite mulmxBl eq mulmxA subrr.
Qed.

Lemma orthogonal_dot G a h : G^T = G -> ((a - h)%R <= G)%MS -> h *m G = 0 -> dot a h = dot h h.
Proof. by move=> sym /(sym_spanP _ sym) null /null /eqP; rewrite dotBl subr_eq0 => /eqP. Qed.

Lemma orthogonal_gt0 G a h : ~~ (a <= G)%MS -> ((a - h)%R <= G)%MS -> 0 < dot h h.
Proof.
by move=> out inside; apply: dot_gt0; apply: contraNneq out => h0; rewrite h0 subr0 in inside.
Qed.

Lemma outside_direction G a : G^T = G -> ~~ (a <= G)%MS -> exists2 x, x *m G = 0 & 0 < dot a x.
Proof.
move=> sym out; have [h inside null] := orthogonal_exists a sym; exists h => //.
by rewrite (orthogonal_dot sym) // (orthogonal_gt0 out).
Qed.

Lemma score_solution G y : G^T = G -> score G (y *m G) = form G y.
Proof. by move=> sym; rewrite /score /form dotC dot_sym // mulmxKpV ?submxMl. Qed.

Lemma score_ge0 G a : semidefinite G -> (a <= G)%MS -> 0 <= score G a.
Proof. by move=> [sym pos] /submxP[y ->]; rewrite score_solution. Qed.

Lemma score_bound G a x : semidefinite G -> (a <= G)%MS -> dot a x ^+ 2 <= score G a * form G x.
Proof. by move=> psd /submxP[y ->]; rewrite score_solution ?cauchy_schwarz //; case: psd. Qed.

Lemma score_gt0 G a : semidefinite G -> (a <= G)%MS -> a != 0 -> 0 < score G a.
Proof.
move=> psd inside /dot_gt0; have := score_bound a psd inside.
by move: (score_ge0 psd inside) (psd.2 a); nonlinear.
Qed.

(* The score is the least t with ⟨a, x⟩² ≤ t·xᵀGx for all x. *)
Lemma score_least G a t : semidefinite G -> 0 <= t ->
  (forall x, dot a x ^+ 2 <= t * form G x) <-> (a <= G)%MS /\ score G a <= t.
Proof.
move=> psd t0; have [sym pos] := psd; split=> [bound|[inside le] x]; last first.
  by apply: le_trans (score_bound x psd inside) _; rewrite ler_wpmul2r.
have inside : (a <= G)%MS.
  by apply/sym_spanP => // x /form_null q0; have := bound x; rewrite q0; nonlinear.
split=> //; have /submxP[y eq] := inside; have := bound y.
by rewrite eq score_solution // -/(form G y); move: t0; nonlinear.
Qed.

Lemma update_sub m (B : 'M_(m, d)) G w a : (G <= B)%MS -> (a <= B)%MS -> (update G w a <= B)%MS.
Proof. by move=> GB aB; rewrite addmx_sub // scalemx_sub // mulmx_sub. Qed.

(* A positive weight adds the row to the span. *)
Lemma update_span G w a : semidefinite G -> 0 < w -> (update G w a :=: G + a)%MS.
Proof.
move=> psd w0; have [sym pos] := psd; apply/eqmxP; rewrite update_sub ?addsmxSl ?addsmxSr //=.
have null x : x *m update G w a = 0 -> x *m G = 0 /\ dot a x = 0.
  move=> /form_null; rewrite form_update => /eqP.
  rewrite paddr_eq0 ?pos ?(pmulr_rge0 _ w0) ?sqr_ge0 // mulf_eq0 (gt_eqF w0) sqrf_eq0.
  by case/andP=> /eqP/(semidefinite_null psd) ? /eqP.
have sym' := update_sym w a sym; rewrite addsmx_sub; apply/andP; split.
  by apply/row_subP => i; apply/sym_spanP => // x /null[x0 _]; rewrite rowE dot_sym // x0 dot0l.
by apply/sym_spanP => // x /null[].
Qed.

(* A row in the span may have a negative weight, as long as 1 + w·score stays positive. *)
Lemma update_inside G w a : semidefinite G -> (a <= G)%MS -> 0 < 1 + w * score G a ->
  semidefinite (update G w a) /\ (update G w a :=: G)%MS.
Proof.
move=> psd inside factor; have [sym pos] := psd; split.
  have [w0|w0] := leP 0 w; first exact: semidefinite_add.
  split=> [|x]; first exact: update_sym.
  by rewrite form_update; move: (score_bound x psd inside) (pos x) factor w0; nonlinear.
apply/eqmxP; rewrite update_sub //= -{1}(updateK G w a) update_sub //.
have /submxP[y eq] := inside; rewrite -(eqmx_scale a (lt0r_neq0 factor)).
suff <- : y *m update G w a = (1 + w * score G a) *: a by apply: submxMl.
by rewrite mul_update scalerDl scale1r eq score_solution.
Qed.

Lemma rank_add_row m (B : 'M[R]_(m, d)) a : \rank (B + a)%MS = (\rank B + ~~ (a <= B)%MS)%N.
Proof.
have [inside|out] := boolP (a <= B)%MS; first by rewrite (addsmx_idPl inside) addn0.
apply/eqP; rewrite eqn_leq (leq_trans (mxrank_adds_leqif B a)) ?leq_add2l ?rank_leq_row //=.
by rewrite addn1 (ltn_leqif (mxrank_leqif_sup (addsmxSl B a))) addsmx_sub submx_refl.
Qed.

(* One step of symmetric elimination, along x. *)
Definition eliminate G x := update G (- (form G x)^-1) (x *m G).

Lemma eliminate_semidefinite G x : semidefinite G -> semidefinite (eliminate G x).
Proof.
move=> psd; have [sym pos] := psd; split=> [|y]; first exact: update_sym.
rewrite form_update mulNr subr_ge0; have := pos x; rewrite le0r => /predU1P[->|q0].
  by rewrite invr0 mul0r.
by rewrite ler_pdivr_mull // cauchy_schwarz.
Qed.

Lemma eliminate_null G x : semidefinite G -> x *m eliminate G x = 0.
Proof.
move=> psd; rewrite mul_update -/(form G x).
have [/(semidefinite_null psd) ->|q0] := eqVneq (form G x) 0; first by rewrite scaler0 addr0.
by rewrite mulNr mulVf // scaleN1r subrr.
Qed.

Lemma eliminate_sub G x : (eliminate G x <= G)%MS.
Proof. by rewrite update_sub ?submxMl. Qed.

Lemma eliminate_span G x a : semidefinite G ->
  0 < form G x -> (a <= eliminate G x)%MS = (a <= G)%MS && (dot a x == 0).
Proof.
move=> psd q0; have [sym _] := eliminate_semidefinite x psd; apply/idP/andP => [inside|[]].
  by rewrite (submx_trans inside (eliminate_sub G x)) (sym_spanP _ sym inside) ?eliminate_null.
move=> /submxP[y ->] /eqP null; apply/submxP; exists y.
by rewrite mul_update (dot_sym x y psd.1) null mulr0 scale0r addr0.
Qed.

End Forms.
