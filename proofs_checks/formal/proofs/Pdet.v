(* The pseudodeterminant: its two steps, and two inequalities. No eigenvalue is needed. *)
From Twinbound Require Export Forms.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(* Sylvester's identity, from the two ways to make a block matrix triangular. *)
Lemma det_swap (K : comRingType) m n (t : K) (X : 'M[K]_(m, n)) (Y : 'M[K]_(n, m)) :
  t ^+ n * \det (t%:M + X *m Y) = t ^+ m * \det (t%:M + Y *m X).
Proof.
pose P := block_mx t%:M (- X) Y 1%:M; pose Q := block_mx 1%:M X 0 (t%:M : 'M_n).
have -> : \det (t%:M + X *m Y) = \det P.
  have := det_mulmx P (block_mx 1%:M 0 (- Y) 1%:M).
  rewrite det_lblock !det1 !mulr1 mulmx_block !mulmx1 !mul1mx !mulmx0 subrr det_ublock => <-.
  by rewrite add0r det1 mulr1 mulmxN mulNmx opprK.
have := det_mulmx P Q; rewrite det_ublock det1 mul1r det_scalar mulrC => <-.
rewrite mulmx_block !mulmx1 !mul1mx !mulmx0 !addr0 mulNmx scalar_mxC subrr det_lblock.
by rewrite det_scalar addrC.
Qed.

Lemma lowest_shift (p : {poly R}) n : let q := 'X^n * p in
  q`_(find (fun c => c != 0) q) = p`_(find (fun c => c != 0) p).
Proof.
have [->|p0] := eqVneq p 0; first by rewrite mulr0.
by rewrite mulrC /= polyseqMXn //; elim: n => //= n; rewrite eqxx.
Qed.

Lemma pdet_swap m n (X : 'M[R]_(m, n)) Y : pdet (X *m Y) = pdet (Y *m X).
Proof.
rewrite /pdet -(lowest_shift _ n) -[RHS](lowest_shift _ m) /char_poly /char_poly_mx.
by rewrite !map_mxN !opprK !map_mxM det_swap.
Qed.

Lemma pdet_det n (G : 'M[R]_n) : \det G != 0 -> pdet G = \det G.
Proof.
have <- : (char_poly (- G))`_0 = \det G by rewrite char_poly_det -detZ scaleN1r opprK.
by rewrite /pdet; case: (polyseq _) => //= c p ->.
Qed.

Lemma pdet0 n : pdet (0 : 'M[R]_n) = 1.
Proof. by rewrite -(mulmx0 _ (0 : 'M_(n, 0))) pdet_swap pdet_det det_mx00 ?oner_neq0. Qed.

Lemma det_rank_one n (u : 'cV[R]_n) v : \det (1%:M + u *m v) = 1 + (v *m u) 0 0.
Proof. by have := det_swap 1 u v; rewrite !expr1n !mul1r det_mx11 => ->; rewrite 2!mxE. Qed.

Section Pdet.
Variable d : nat.
Implicit Types (a h x y : vector d) (G U L : 'M[R]_d) (w : R).

(* G = CB through its rank. BC is invertible, and has the nonzero eigenvalues of G. *)
Lemma factorise G : G^T = G -> exists r (C : 'M_(d, r)) (B : 'M_(r, d)),
  [/\ G = C *m B, \det (B *m C) != 0, pdet G = \det (B *m C)
    & forall h, h *m G = 0 -> h *m C = 0].
Proof.
move=> sym; exists (\rank G), (col_base G), (row_base G).
have unit : \det (row_base G *m col_base G) != 0.
  rewrite -unitfE -unitmxE -row_free_unit -row_leq_rank.
  apply: leq_trans (mxrankS (square_span sym)) _.
  have -> : G *m G = col_base G *m (row_base G *m col_base G) *m row_base G.
    by rewrite mulmxA -mulmxA mulmx_base.
  exact: leq_trans (mxrankM_maxl _ _) (mxrankM_maxr _ _).
split=> //; first by rewrite mulmx_base.
  by rewrite -pdet_det // pdet_swap mulmx_base.
by move=> h null; apply: (row_free_inj (row_base_free G)); rewrite -mulmxA mulmx_base mul0mx.
Qed.

Lemma pdet_inside G w a : G^T = G -> (a <= G)%MS -> 1 + w * score G a != 0 ->
  pdet (update G w a) = pdet G * (1 + w * score G a).
Proof.
move=> sym /submxP[y ->]; rewrite score_solution // => factor.
have [r [C [B [eq unit -> _]]]] := factorise sym.
pose K := 1%:M + (B *m y^T) *m (w *: (y *m C)).
have -> : update G w (y *m G) = C *m (K *m B).
  rewrite mulmxDl mul1mx mulmxDr -eq /update trmx_mul sym; congr (_ + _).
  by rewrite -scalemxAr -scalemxAl -scalemxAr eq !mulmxA.
have detK : \det K = 1 + w * form G y.
  by rewrite det_rank_one -scalemxAl mxE /form dot_entry eq !mulmxA.
by rewrite pdet_swap -mulmxA pdet_det det_mulmx detK ?mulf_neq0 // mulrC.
Qed.

Lemma pdet_outside G w a h : G^T = G -> ((a - h)%R <= G)%MS -> h *m G = 0 -> w * dot h h != 0 ->
  pdet (update G w a) = pdet G * (w * dot h h).
Proof.
move=> sym inside null factor; have ah := orthogonal_dot sym inside null.
have [r [C [B [eq unit -> /(_ h null) hC]]]] := factorise sym.
have -> : update G w a = row_mx C (w *: a^T) *m col_mx B a.
  by rewrite mul_row_col -eq -scalemxAl.
have /submxP[y] := inside; rewrite eq mulmxA => /(canRL (subrK h)) split_a.
have -> : col_mx B a = block_mx 1%:M 0 (y *m C) 1%:M *m col_mx B h.
  by rewrite mul_block_col !mul1mx mul0mx addr0 -split_a.
rewrite pdet_swap -mulmxA mul_col_row hC; set P := _ *m block_mx _ _ _ _.
suff detP : \det P = \det (B *m C) * (w * dot h h) by rewrite pdet_det detP ?(mulf_neq0 unit).
rewrite det_mulmx det_lblock det_ublock !det1 !mul1r det_mx11 -scalemxAr mxE -dot_entry.
by rewrite dotC ah.
Qed.

Lemma form_gt0 G x : semidefinite G -> (x <= G)%MS -> x != 0 -> 0 < form G x.
Proof.
move=> psd inside; rewrite lt0r psd.2 andbT; apply: contra_neq => /(semidefinite_null psd) null.
exact/dot_eq0/(sym_spanP _ psd.1 inside).
Qed.

(* Eliminating along a vector of the span takes off one rank and one Rayleigh quotient. *)
Lemma eliminate_pdet G x : semidefinite G -> (x <= G)%MS -> x != 0 ->
  \rank G = (\rank (eliminate G x)).+1 /\ pdet G = pdet (eliminate G x) * (form G x / dot x x).
Proof.
move=> psd inside x0; have q0 := form_gt0 psd inside x0; have n0 := dot_gt0 x0.
have psd' := eliminate_semidefinite x psd.
have back : update (eliminate G x) (form G x)^-1 (x *m G) = G.
  by rewrite -[(form G x)^-1]opprK updateK.
split.
  rewrite -{1}back update_span ?invr_gt0 // rank_add_row eliminate_span // -/(form G x).
  by rewrite (gt_eqF q0) andbF addn1.
pose h := (form G x / dot x x) *: x.
have factor : (form G x)^-1 * dot h h = form G x / dot x x.
  by rewrite dotZl dotZr; field; rewrite !gt_eqF.
rewrite -{1}back (@pdet_outside _ _ _ h) ?factor ?psd'.1 ?gt_eqF ?divr_gt0 //.
  rewrite eliminate_span // addmx_sub ?submxMl ?eqmx_opp ?scalemx_sub //=.
  by rewrite dotBl dotZl divfK ?subrr ?eqxx // gt_eqF.
by rewrite -scalemxAl eliminate_null // scaler0.
Qed.

Lemma span_vector G n : \rank G = n.+1 -> exists2 x : vector d, (x <= G)%MS & x != 0.
Proof. by move=> rk; exists (nz_row G); rewrite ?nz_row_sub // nz_row_eq0 -mxrank_eq0 rk. Qed.

Lemma pdet_factors G : semidefinite G -> exists factors : seq R,
  [/\ size factors = \rank G, all (> 0) factors, pdet G = \prod_(t <- factors) t
    & \sum_(t <- factors) t <= \tr G].
Proof.
move rk: (\rank G) => n; elim: n G rk => [|n IH] G rk psd.
  by exists [::]; move/eqP: rk; rewrite mxrank_eq0 => /eqP->; rewrite !big_nil pdet0 mxtrace0.
have [x inside x0] := span_vector rk; have [] := eliminate_pdet psd inside x0.
rewrite rk => -[/esym/IH/(_ (eliminate_semidefinite x psd))] [s [size_s pos -> sum]] ->.
have q0 := form_gt0 psd inside x0; have n0 := dot_gt0 x0.
exists (form G x / dot x x :: s); rewrite !big_cons /= size_s pos divr_gt0 //.
split; [by []|by []|by rewrite mulrC|].
move: sum; rewrite mxtraceD mxtraceZ mxtrace_mulC trace_mx11 -dot_entry mulNr ler_subr_addl.
apply: le_trans; rewrite ler_add2r ler_pdivl_mull // mulrA ler_pdivr_mulr // -expr2.
exact: dot_cauchy_schwarz.
Qed.

Lemma pdet_gt0 G : semidefinite G -> 0 < pdet G.
Proof.
by move=> /pdet_factors[s [_ /allP pos -> _]]; rewrite big_seq; apply: prodr_gt0.
Qed.

Lemma pdet_trace G (t : R) :
  semidefinite G -> \tr G <= t -> pdet G <= (t / (\rank G)%:R) ^+ \rank G.
Proof.
move=> /pdet_factors[s [<- pos -> sum]] /(le_trans sum) le.
have {}pos : all (>= 0) s by apply: sub_all pos => c /ltW.
have sum0 : 0 <= \sum_(c <- s) c by rewrite big_seq; apply: sumr_ge0; apply/allP.
apply: le_trans (product_le_mean pos) _.
by rewrite ler_expn2r ?nnegrE ?divr_ge0 ?ler_wpmul2r ?invr_ge0 // (le_trans sum0).
Qed.

Lemma eliminate_least G x y (t : R) :
  semidefinite G -> form (eliminate G x) y <= form G (y - t *: x).
Proof.
move=> psd; have [sym _] := eliminate_semidefinite x psd.
have -> : form (eliminate G x) y = form (eliminate G x) (y - t *: x).
  by rewrite form_shift // (form_null (eliminate_null x psd)) eliminate_null // dot0l; ring.
by rewrite form_update ger_addl mulNr oppr_le0 mulr_ge0 ?sqr_ge0 // invr_ge0 psd.2.
Qed.

(* The logarithm of pdet is concave among matrices of one span. *)
Lemma pdet_concave U L G (e : R) : semidefinite U -> semidefinite L -> semidefinite G ->
  (U :=: G)%MS -> (L :=: G)%MS -> (forall y, form U y + form L y <= 2 * e * form G y) ->
  pdet U * pdet L <= (e ^+ \rank G * pdet G) ^+ 2.
Proof.
move rk: (\rank G) => n; elim: n U L G rk => [|n IH] U L G rk psdU psdL psdG UG LG sum.
  have zero (X : 'M[R]_d) : (X :=: G)%MS -> X = 0 by move=> XG; apply/eqP;
    rewrite -mxrank_eq0 XG rk.
  by rewrite (zero U) // (zero L) // (zero G) // pdet0; linear.
have [x xG x0] := span_vector rk; have n0 := dot_gt0 x0.
have xU : (x <= U)%MS by rewrite UG.
have xL : (x <= L)%MS by rewrite LG.
have qG := form_gt0 psdG xG x0.
have same X : semidefinite X -> (X :=: G)%MS -> (eliminate X x :=: eliminate G x)%MS.
  move=> psd XG; apply/eqmxP/rV_eqP => a.
  by rewrite !eliminate_span ?XG // form_gt0 ?XG.
have [_ ->] := eliminate_pdet psdU xU x0; have [_ ->] := eliminate_pdet psdL xL x0.
have [] := eliminate_pdet psdG xG x0; rewrite rk => -[/esym rk'] ->.
have [[psdU' psdL'] psdG'] := (eliminate_semidefinite x psdU, eliminate_semidefinite x psdL,
                               eliminate_semidefinite x psdG).
rewrite mulrACA [e ^+ _]exprSr [e ^+ n * _ * _]mulrACA [X in _ <= X]exprMn; apply: ler_pmul.
- by rewrite ltW // mulr_gt0 ?pdet_gt0.
- by rewrite mulr_ge0 ?divr_ge0 ?psdU.2 ?psdL.2 ?dot_ge0.
- apply: IH => //; try exact: same.
  move=> y; pose t := dot (x *m G) y / form G x.
  have -> : form (eliminate G x) y = form G (y - t *: x).
    by rewrite form_update form_shift ?psdG.1 // /t; field; rewrite gt_eqF.
  by apply: le_trans (sum _); rewrite ler_add ?eliminate_least.
rewrite mulrACA -expr2 [e * _]mulrA [X in _ <= X]exprMn ler_wpmul2r ?sqr_ge0 //.
by move: (sum x) (psdU.2 x) (psdL.2 x) (sqr_ge0 (form U x - form L x)); nonlinear.
Qed.

End Pdet.
