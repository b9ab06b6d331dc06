(* The counterexample to the constant 1, and instances of the statements' hypotheses. *)
From Twinbound Require Export Programs Shell.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma dot_point s t u v : dot (point s t) (point u v) = s * u + t * v.
Proof. by rewrite /dot !big_ord_recl big_ord0 !mxE addr0. Qed.

Lemma pointP (a : vector 2) s t : a 0 0 = s -> a 0 1 = t -> a = point s t.
Proof.
move=> <- <-; apply/rowP => -[[|[|j]] lt] //; rewrite mxE /=; congr (a 0 _); exact: val_inj.
Qed.

Definition fraction n := iter n (QArith_base.Qplus (QArith_base.inject_Z (BinNums.Zpos BinNums.xH)))
                                (QArith_base.inject_Z BinNums.Z0).

Lemma point_of m n : vector_of 2 [:: fraction m; fraction n] = point m%:R n%:R.
Proof.
have value k : real_of (fraction k) = k%:R.
  by elim: k => [|k IH]; rewrite ?real_of0 // [fraction _]/= real_ofD real_of1 IH mulrS.
by apply: pointP; rewrite mxE value.
Qed.

(* Found by running the keep rule. *)
Lemma example_coreset : coreset example = [:: point 1 0; point 1 0; point 0 3].
Proof.
pose A := [seq [:: fraction p.1; fraction p.2] | p <- [:: (1, 0); (1, 0); (0, 3); (1, 2)]%N].
have same : map (vector_of 2) A = example by rewrite -map_comp; cbn [map comp]; rewrite !point_of.
have [_] := executable_agrees 2%N A; rewrite same coreset_mask => <-.
by have -> : q_decisions 2 [::] A = [:: true; true; true; false] by vm_compute.
Qed.

Section Decimals.
Import Rdefinitions.
Local Open Scope R_scope.

(* ln y ≤ y − 1 near the 256th root of 2, then eight squarings, each rounded down. *)
Lemma ln2_decimal : Rpower.ln (1 + 1) <= 0.6943.
Proof.
have square y z s t : 0 < y -> 0 < z <= y * y -> 2 * s <= t -> Rpower.ln y <= s -> Rpower.ln z <= t.
  move=> y0 [/ltR z0 /leR zy]; have /leR := ln_le z0 zy.
  by rewrite /ln Rpower.ln_mult //; Lra.lra.
apply: (square 1.414265 _ 0.347136); try Lra.lra.
apply: (square 1.189229 _ 0.173568); try Lra.lra.
apply: (square 1.090518 _ 0.086784); try Lra.lra.
apply: (square 1.044279 _ 0.043392); try Lra.lra.
apply: (square 1.021900 _ 0.021696); try Lra.lra.
apply: (square 1.010891 _ 0.010848); try Lra.lra.
apply: (square 1.005431 _ 0.005424); try Lra.lra.
apply: (square 1.002712 _ 0.002712); try Lra.lra.
have /ltR/ln_tangent/leR tangent : 0 < 1.002712 by Lra.lra.
by apply: (RIneq.Rle_trans _ (1.002712 - 1)) tangent _; Lra.lra.
Qed.

End Decimals.

Theorem constant_one_fails : Statement.constant_one_fails.
Proof.
have two : 0 < 2 :> R by linear.
have small : 36 * ln 2 < 25.
  by standard_goal; move: (ln2_decimal : Rdefinitions.Rle (atom (ln 2)) _); name_atoms; Lra.lra.
have kept : height (coreset example) (point 3 1) <= 3.
  apply: max_le => [|a]; first by linear.
  by rewrite example_coreset !inE => /or3P[]/eqP->; rewrite dot_point ger0_norm; linear.
have last : 5 <= height example (point 3 1).
  apply: le_trans (@height_ge _ _ (point 1 2) _ _); last by rewrite !inE eqxx !orbT.
  by rewrite dot_point ger0_norm; linear.
rewrite /Statement.constant_one_fails; cbv zeta.
apply: le_lt_trans (ler_wpmul2l (sqrtr_ge0 _) kept) (lt_le_trans _ last).
have -> : 4 = 2 * 2 :> R by linear.
rewrite lnM //; have /sqr_sqrtr : 0 <= 2 * (ln 2 + ln 2) by move: ln2_gt0; linear.
by move: small; nonlinear.
Qed.

Lemma example_entries a j : a \in example -> exists2 k, (k <= 3)%N & a 0 j = k%:R.
Proof.
rewrite !inE => /or4P[]/eqP->; rewrite mxE; case: j => -[|[|j]] //= _.
all: by [exists 0%N|exists 1%N|exists 2%N|exists 3%N].
Qed.

Theorem example_rows : Statement.example_rows.
Proof.
have whole : integral example by move=> a j /(example_entries j)[k _ ->]; exists k.
have mem : point 1 2 \in example by rewrite !inE eqxx !orbT.
split=> //.
- exists 1; first exact: oner_neq0.
  rewrite map_id_in => [|a _]; last exact: scale1r.
  by split=> // a j /(example_entries j)[k le ->]; rewrite mul1r normr_nat (ler_nat _ k 3).
- by rewrite in_spanE member_span.
- exists [:: (1, point 1 2)]; rewrite !big_seq1 scale1r normr1; split=> // a.
  by rewrite inE => /eqP->.
have part : orthogonal_part [:: point 1 0] (point 1 1) (point 0 1).
  split=> [|b]; last by rewrite inE => /eqP->; rewrite dot_point; linear.
  rewrite (@pointP (_ - _) 1 0) ?in_spanE ?member_span ?mem_head // !mxE /=; linear.
split=> //; have /orthogonal_partP[_ null] := part; rewrite in_spanE.
by apply/negP => /(sym_spanP _ (gram_sym _))/(_ _ null); rewrite dot_point; linear.
Qed.

Theorem example_witnesses : Statement.example_witnesses.
Proof.
move=> d A a t; split; first by exists (pinvmx (gram A)); rewrite mulmxKpV.
- exact: orthogonal_part_exists.
- by rewrite addr0 mul1r lexx.
by rewrite lexx ler_pemull ?sqrtr_ge0 // ler_pdivl_mulr; linear.
Qed.

Theorem example_program : Statement.example_program.
Proof.
rewrite /Statement.example_program example_coreset; split.
- by apply: max_le => // a; rewrite !inE => /or3P[]/eqP->; rewrite dot_point ger0_norm; linear.
- move=> x /(le_trans (height_ge x (mem_head _ _)))/(le_trans (ler_norm _)).
  by rewrite dot_point; linear.
by have /submxP[y eq] := member_span (mem_head (point 1 0) [:: point 1 0; point 0 3]); exists y.
Qed.

Theorem example_shell : Statement.example_shell.
Proof.
rewrite /Statement.example_shell; cbv zeta; set A := [:: 0; _]; set S := coreset _.
have mem : lifted (point 1 0) \in [seq lifted a | a <- A] by rewrite !inE eqxx orbT.
have unit : dot (point 1 0) (point 1 0) = 1 by rewrite dot_point; linear.
have covered : 1 <= norm2 S (row_mx 0 1) ^+ 2.
  apply: le_trans (_ : dot (lifted (point 1 0)) (row_mx 0 1) ^+ 2 <= _).
    by rewrite lifted_dot subr0 dot0l subr0 unit expr1n.
  by rewrite norm2_sqr coreset_covers.
split.
- by apply: contraTneq covered => ->; rewrite norm2_sqr gram_nil form0 ler10.
- apply: le_trans covered; have : (size S)%:R <= 2 :> R.
    by rewrite (ler_nat _ _ 2) /S coreset_mask (size_subseq (mask_subseq _ _)).
  have -> : (1 / 2) ^+ 4 = 16^-1 :> R by field.
  by rewrite ler_pdivr_mulr; linear.
move=> a; rewrite !inE /distance subr0 => /orP[]/eqP->.
  by rewrite dot0l sqrtr0 lexx ler01.
by rewrite unit sqrtr1 lexx ler01.
Qed.
