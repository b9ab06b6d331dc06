(* Real arithmetic: a bridge to the standard library's decision procedures, and logarithms. *)
From Coq Require Reals Lra.
From mathcomp Require Export all_ssreflect ssralg ssrnum ssrint zmodp poly.
From mathcomp Require Export matrix mxalgebra mxpoly.
From mathcomp Require Export ring.
From mathcomp Require Rstruct.
From Twinbound Require Export Statements.
Export Order.TTheory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.
Arguments R : simpl never.

#[export] Hint Extern 0 (is_true (0 <= _%:R)) => exact: ler0n : core.
#[export] Hint Extern 0 (is_true (0 <= 1)) => exact: ler01 : core.
#[export] Hint Extern 0 (is_true (0 < 1)) => exact: ltr01 : core.

Lemma leR (s t : R) : s <= t <-> Rdefinitions.Rle s t.
Proof. by split=> /Rstruct.RleP. Qed.

Lemma ltR (s t : R) : s < t <-> Rdefinitions.Rlt s t.
Proof. by split=> /Rstruct.RltP. Qed.

Definition atom (t : R) : Rdefinitions.R := t.

(* The same term in the standard library's operations, with anything else marked as an atom. *)
Ltac standard t :=
  let repeated op unit a n :=
    let rec go n := lazymatch n with
      | O => unit | S O => a | S ?m => let b := go m in constr:(op a b) end in go n in
  let zero := constr:(Rdefinitions.IZR BinNums.Z0) in
  let one := constr:(Rdefinitions.IZR (BinNums.Zpos BinNums.xH)) in
  match t with
  | (?a + ?b)%R => let a := standard a in let b := standard b in constr:(Rdefinitions.Rplus a b)
  | (?a * ?b)%R => let a := standard a in let b := standard b in constr:(Rdefinitions.Rmult a b)
  | (- ?a)%R => let a := standard a in constr:(Rdefinitions.Ropp a)
  | GRing.zero _ => zero
  | GRing.one _ => one
  | (?a *+ ?n)%R => let a := standard a in repeated Rdefinitions.Rplus zero a n
  | (?a *~ Posz ?n)%R => let a := standard a in repeated Rdefinitions.Rplus zero a n
  | (?a *~ Negz ?n)%R => standard (- (a *+ n.+1))
  | (?a ^+ ?n)%R => let a := standard a in repeated Rdefinitions.Rmult one a n
  | _ => constr:(atom t)
  end.

Ltac standard_fact P :=
  let both op a b := let a := standard a in let b := standard b in constr:(op a b) in
  lazymatch P with
  | is_true (?a <= ?b) => both Rdefinitions.Rle a b
  | is_true (?a < ?b) => both Rdefinitions.Rlt a b
  | ?a = ?b => both (@eq Rdefinitions.R) a b
  | False => P
  end.

Ltac standard_goal :=
  lazymatch goal with
  | |- ?P -> _ =>
    let Q := standard_fact P in let given := fresh in let fact := fresh in
    intro given;
    assert (fact : Q) by
      lazymatch Q with
      | Rdefinitions.Rle _ _ => exact (proj1 (leR _ _) given)
      | Rdefinitions.Rlt _ _ => exact (proj1 (ltR _ _) given)
      | _ => exact given
      end;
    clear given; standard_goal; revert fact
  | |- ?P =>
    let Q := standard_fact P in
    lazymatch Q with
    | Rdefinitions.Rle _ _ => apply (proj2 (leR _ _))
    | Rdefinitions.Rlt _ _ => apply (proj2 (ltR _ _))
    | _ => idtac
    end; change Q
  end.

Ltac name_atoms :=
  repeat match goal with |- context [atom ?t] => move: (atom t) => ? end.

(* Each proves a goal "fact -> ... -> fact" about real numbers, and looks at no other hypothesis. *)
Ltac linear := standard_goal; name_atoms; clear; intros; Lra.lra.
Ltac nonlinear := standard_goal; name_atoms; clear; intros; Lra.nra.

Section Facts.
Implicit Types s t : R.

Lemma le_of_squares s t : 0 <= t -> s ^+ 2 <= t ^+ 2 -> s <= t.
Proof. nonlinear. Qed.

Lemma sqr_norm t : `|t| ^+ 2 = t ^+ 2.
Proof. by rewrite real_normK ?num_real. Qed.

Lemma norm_le_sqrt s t : 0 <= t -> (`|s| <= sqrt t) = (s ^+ 2 <= t).
Proof. by move=> t0; rewrite -ler_sqr ?nnegrE ?sqrtr_ge0 // sqr_sqrtr // sqr_norm. Qed.

Lemma ln1 : ln 1 = 0.
Proof. exact: Rpower.ln_1. Qed.

Lemma lnM s t : 0 < s -> 0 < t -> ln (s * t) = ln s + ln t.
Proof. by move=> /ltR s0 /ltR t0; exact: Rpower.ln_mult. Qed.

Lemma lnV t : 0 < t -> ln t^-1 = - ln t.
Proof. by move=> t0; apply/eqP; rewrite -addr_eq0 -lnM ?invr_gt0 // mulVf ?lt0r_neq0 ?ln1. Qed.

Lemma lnX t n : 0 < t -> ln (t ^+ n) = n%:R * ln t.
Proof.
move=> t0; rewrite mulr_natl; elim: n => [|n IH]; first exact: ln1.
by rewrite exprS lnM ?exprn_gt0 // IH mulrS.
Qed.

Lemma ln_lt s t : 0 < s -> s < t -> ln s < ln t.
Proof. by move=> /ltR s0 /ltR st; apply/ltR; exact: Rpower.ln_increasing. Qed.

Lemma ln_le s t : 0 < s -> s <= t -> ln s <= ln t.
Proof. by move=> s0; rewrite le_eqVlt => /predU1P[->|/(ln_lt s0)/ltW]. Qed.

Lemma ln_gt0 t : 1 < t -> 0 < ln t.
Proof. by rewrite -ln1; apply: ln_lt. Qed.

Lemma ln_tangent t : 0 < t -> ln t <= t - 1.
Proof.
move=> /ltR t0; rewrite ler_subr_addl; apply/leR.
by have := Rpower.exp_ineq1_le (ln t); rewrite Rpower.exp_ln.
Qed.

Lemma ln2_gt0 : 0 < ln 2.
Proof. by apply: ln_gt0; linear. Qed.

Lemma log2_le s t : 0 < s -> s <= t -> log2 s <= log2 t.
Proof. by move=> s0 st; rewrite ler_pmul2r ?invr_gt0 ?ln2_gt0 ?ln_le. Qed.

Lemma log2M s t : 0 < s -> 0 < t -> log2 (s * t) = log2 s + log2 t.
Proof. by move=> s0 t0; rewrite /log2 lnM // mulrDl. Qed.

(* The logarithm is concave: add its tangent bounds at 2/(1 + t) and 1/(1 + t). *)
Lemma min_le_log2 t : 0 <= t -> Num.min t 1 <= log2 (1 + t).
Proof.
move=> t0; rewrite /log2 ler_pdivl_mulr ?ln2_gt0 //.
have [t1|t1] := leP t 1; last by rewrite mul1r; apply: ln_le; move: t1; linear.
have pos : 0 < 1 + t by move: t0; linear.
have inv : 0 < (1 + t)^-1 by rewrite invr_gt0.
have two : 0 < 2 :> R by linear.
have := ln_tangent inv; have := ln_tangent (mulr_gt0 two inv); rewrite lnM // lnV //.
by move: t0 t1 (mulfV (lt0r_neq0 pos)); nonlinear.
Qed.

(* No hypothesis on the sign of s: the logarithm of s ≤ 0 only occurs with the factor n = 0. *)
Lemma log2_power g s n : 0 < g -> 0 <= s -> g <= s ^+ n -> log2 g <= n%:R * log2 s.
Proof.
move=> g0 s0 gs; apply: le_trans (log2_le g0 gs) _.
case: n gs => [|n] gs; first by rewrite /log2 expr0 ln1 !mul0r.
rewrite /log2 lnX ?mulrA // lt0r s0 andbT; apply: contraTneq gs => ->.
by rewrite expr0n -ltNge.
Qed.

Lemma product_le_mean (list : seq R) : all (>= 0) list ->
  \prod_(t <- list) t <= ((\sum_(t <- list) t) / (size list)%:R) ^+ size list.
Proof.
move=> /all_nthP pos; rewrite !(big_nth 0) !big_mkord.
have := @leif_AGM _ _ 'I_(size list) (fun i => list`_i) (fun i _ => pos 0 i (ltn_ord i)).
by rewrite card_ord; case.
Qed.

End Facts.
