(* The online scores and the keep rule as programs on lists of fractions.

   MathComp's matrices do not compute, and these do. The statement executable_agrees says that
   they return what the definitions say, so nothing in this file has to be trusted. *)
From Coq Require Import QArith.
From mathcomp Require Import ssreflect ssrfun ssrbool seq.

Section Programs.
Local Open Scope Q_scope.
Variable d : nat.

Definition q_entry (a : seq Q) j := nth 0 a j.
Definition q_row (G : seq (seq Q)) i := nth [::] G i.

(* a + t·b *)
Definition q_add a t b := mkseq (fun j => Qred (q_entry a j + t * q_entry b j)) d.

(* G + t·bbᵀ *)
Definition q_update G t b := mkseq (fun i => q_add (q_row G i) (t * q_entry b i) b) d.

Definition q_gram A := foldr (fun a G => q_update G 1 a) [::] A.

(* Symmetric elimination of these columns. None means that a is outside the span. A pivot of 0
   needs no case of its own, since its row is zero and 1/0 is 0 in Coq. *)
Fixpoint q_eliminate columns G a : option Q :=
  if columns is j :: later then
    let b := q_row G j in
    let t := - / q_entry b j in
    omap (fun rest => Qred (rest - t * q_entry a j * q_entry a j))
      (q_eliminate later (q_update G t b) (q_add a (t * q_entry a j) b))
  else if all (fun j => Qeq_bool (q_entry a j) 0) (iota 0 d) then Some 0 else None.

Definition q_tau A a :=
  if q_eliminate (iota 0 d) (q_gram A) a is Some l then (if Qle_bool 1 l then 1 else l) else 1.

Definition q_keeps S a := Qle_bool 1 (q_tau S a).

Definition q_scores A := mkseq (fun i => q_tau (take i A) (q_row A i)) (size A).

Fixpoint q_decisions S A :=
  if A is a :: later then
    let keep := q_keeps S a in keep :: q_decisions (if keep then rcons S a else S) later
  else [::].

End Programs.
