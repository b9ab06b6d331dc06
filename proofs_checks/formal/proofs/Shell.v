(* Spherical shells about one centre. *)
From Twinbound Require Export Coreset.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma lifted_dot d (y c : vector d) : dot (lifted y) (row_mx c 1) = dot (y - c) (y - c) - dot c c.
Proof.
rewrite dot_entry tr_row_mx mul_row_col trmx1 mulmx1 mxE -dot_entry mxE mulr1n.
by rewrite dotZl dotBl !dotBr (dotC c y); ring.
Qed.

Section Shell.
Variables (d : nat) (first centre : vector d).
Let c := centre - first.
Let N := distance first centre.

Lemma through_first : dot c c = N ^+ 2.
Proof. by rewrite sqr_sqrtr ?dot_ge0 // /c !dotBl !dotBr; ring. Qed.

Lemma lifted_distance a : dot (lifted (a - first)) (row_mx c 1) = distance a centre ^+ 2 - N ^+ 2.
Proof. by rewrite lifted_dot through_first opprB addrA subrK [in RHS]sqr_sqrtr ?dot_ge0. Qed.

Variable others : rows d.
Let A := first :: others.
Let S := coreset [seq lifted (a - first) | a <- A].

(* No point is farther than `far`, so each squared distance is near that of the first point. *)
Lemma spread_le low high far : in_shell A centre low high ->
  (forall a, a \in A -> distance a centre <= far) ->
  norm2 S (row_mx c 1) <= sqrt (size S)%:R * ((high - low) * (far + N)).
Proof.
move=> shell near; have N0 : 0 <= N by apply: sqrtr_ge0.
have /andP[lowN Nhigh] : low <= N <= high by apply/shell/mem_head.
have Nfar : N <= far by apply/near/mem_head.
apply: norm2_le => [|b /coreset_sub/mapP[a mem ->]]; first by move: N0 lowN Nhigh Nfar; nonlinear.
rewrite lifted_distance subr_sqr normrM; apply: ler_pmul; rewrite ?normr_ge0 //.
  have /andP[lowD Dhigh] := shell a mem.
  by rewrite ler_norml; apply/andP; split; move: lowN Nhigh lowD Dhigh; linear.
by rewrite ger0_norm ?ler_add2r ?near // addr_ge0 ?sqrtr_ge0.
Qed.

Lemma encloses g : norm2 S (row_mx c 1) <= g ->
  in_shell A centre (sqrt (Num.max 0 (N ^+ 2 - g))) (sqrt (N ^+ 2 + g)).
Proof.
move=> le a mem; have := row_le_norm2 (row_mx c 1) (map_f (fun a => lifted (a - first)) mem).
move=> /le_trans/(_ le); rewrite lifted_distance ler_norml => /andP[down up].
have -> : distance a centre = sqrt (distance a centre ^+ 2)
  by rewrite sqrtr_sqr ger0_norm ?sqrtr_ge0.
by rewrite !ler_wsqrtr // ?le_maxl ?sqr_ge0 /=; move: down up; linear.
Qed.

End Shell.

Lemma radii_close (N g inner outer k : R) : 0 <= N -> 0 <= inner -> 0 <= outer -> 0 <= k ->
  outer ^+ 2 = N ^+ 2 + g -> N ^+ 2 - g <= inner ^+ 2 -> 8 * g <= 9 * (k * (outer + N)) ->
  outer - inner <= 4 * k.
Proof.
move=> N0 inner0 outer0 k0 out inn spread.
have sum : 9 * N <= 7 * (outer + inner).
  apply: le_of_squares; first by move: inner0 outer0; linear.
  by move: (mulr_ge0 inner0 outer0) (sqr_ge0 N) out inn; linear.
have : (outer - inner) * (outer + inner) <= 4 * k * (outer + inner).
  by move: out inn spread (ler_wpmul2l k0 sum) (mulr_ge0 k0 inner0); linear.
by move: inner0 outer0 k0; nonlinear.
Qed.

Theorem shell_width : Statement.shell_width.
Proof.
move=> d first others centre g A S c exact_g /andP[low_g high_g].
cbv zeta; rewrite [dot c c](through_first first centre); have enclosed := encloses low_g.
set inner := sqrt (Num.max _ _); set outer := sqrt (_ + g).
split=> [|low high shell]; first exact: enclosed.
have g0 : 0 <= g by apply: le_trans low_g; apply: sqrtr_ge0.
have /andP[lowN Nhigh] := shell _ (mem_head _ _).
rewrite -mulrA; apply: (@radii_close (distance first centre) g); rewrite ?sqrtr_ge0 //.
- by rewrite mulr_ge0 ?sqrtr_ge0 // subr_ge0 (le_trans lowN).
- by rewrite sqr_sqrtr // addr_ge0 ?sqr_ge0.
- by rewrite [inner ^+ 2]sqr_sqrtr le_maxr lexx ?orbT.
have eight : 0 < 8 :> R by linear.
have : exact_g <= sqrt (size S)%:R * ((high - low) * (outer + distance first centre)).
  by apply: spread_le shell _ => a /enclosed/andP[].
by move: high_g; rewrite mulrAC ler_pdivl_mulr //; linear.
Qed.

Theorem shell_lower_bound : Statement.shell_lower_bound.
Proof.
move=> d first others centre t low high A S c nonempty; rewrite /c through_first => large shell.
have /andP[] := shell _ (mem_head _ _); set N := distance first centre in large * => lowN Nhigh.
have N0 : 0 <= N by apply: sqrtr_ge0.
have : norm2 S (row_mx c 1) <= sqrt (size S)%:R * ((high - low) * (N + (high - low) + N)).
  by apply: (spread_le shell) => a /shell/andP[_]; move: lowN; linear.
have : 0 <= high - low by move: lowN Nhigh; linear.
move: (high - low) => w w0 le; have s0 : 0 < (size S)%:R :> R by rewrite ltr0n lt0n size_eq0.
have := ler_pmul (sqrtr_ge0 _) (sqrtr_ge0 _) le le; rewrite -!expr2 => /(le_trans large).
rewrite exprMn (sqr_sqrtr (ltW s0)) [5 * _]mulrC -mulrA ler_pmul2l //; apply: contraTT.
rewrite -!ltNge => wt; have squares : w ^+ 2 < t ^+ 2 by move: w0 wt; nonlinear.
have fourth : w ^+ 4 < t ^+ 4 by rewrite ltr_expn2r.
move: (mulr_ge0 (sqr_ge0 w) (sqr_ge0 (N - 2 * w))) (ler_wpmul2r (sqr_ge0 N) (ltW squares)) fourth.
by linear.
Qed.
