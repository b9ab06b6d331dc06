(* Merged coresets, the width, and the robust width. *)
From Twinbound Require Export Coreset.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Widths.
Variable d : nat.
Implicit Types (a b x : vector d) (A S : rows d) (lists : seq (rows d)).

Lemma size_le_largest lists S :
  S \in lists -> sqrt (size S)%:R <= sqrt (largest_size lists)%:R :> R.
Proof. by move=> mem; rewrite ler_wsqrtr // ler_nat /largest_size (big_rem _ mem) leq_maxl. Qed.

Lemma width_ge0 A x : 0 <= width A x.
Proof. exact: max_ge0. Qed.

Lemma width_ge A a b x : a \in A -> b \in A -> dot a x - dot b x <= width A x.
Proof. by move=> aA bA; apply: le_trans (max_ge _ aA); apply: (max_ge _ bA). Qed.

Lemma width_le A x t : 0 <= t -> (forall a b, a \in A -> b \in A -> dot a x - dot b x <= t) ->
  width A x <= t.
Proof. by move=> t0 le; apply: max_le => // a aA; apply: max_le => // b; apply: le. Qed.

Definition reaching (t : R) x A := count (fun a => t <= `|dot a x|) A.

Lemma sorted_count (s : seq R) t k : sorted >=%R s -> 0 < t -> (t <= s`_k) = (k < count (>= t) s)%N.
Proof.
move=> ordered t0; elim: s ordered k => [|v s IH] + k /=; first by rewrite nth_nil leNgt t0.
rewrite /= path_sortedE; last by move=> u1 u2 u3 /= le /le_trans; apply.
move=> /andP[below /IH {}IH].
have [tv|vt] := leP t v; first by case: k => [|k] /=; rewrite ?IH.
have none : count (>= t) s = 0%N.
  apply/eqP; rewrite eqn0Ngt -has_count; apply/hasPn => u /(@allP R _ s below) /= uv.
  by rewrite -ltNge (le_lt_trans uv).
by case: k => [|k] /=; rewrite ?IH none // leNgt vt.
Qed.

Lemma robust_heightP k A x t : 0 < t -> (t <= robust_height k A x) = (k < reaching t x A)%N.
Proof.
move=> t0; rewrite sorted_count ?(sort_sorted ge_total) //.
by rewrite (permP (permEl (perm_sort _ _))) count_map.
Qed.

Lemma robust_height_ge0 k A x : 0 <= robust_height k A x.
Proof.
rewrite /robust_height; set s := sort _ _; have [lt|ge] := ltnP k (size s);
  last by rewrite nth_default.
by have := mem_nth 0 lt; rewrite mem_sort => /mapP[a _ ->]; apply: normr_ge0.
Qed.

Lemma count_dropped p A : count p A = (count p (coreset A) + count p (dropped A))%N.
Proof.
rewrite coreset_mask /dropped; have : size (decisions A) = size A by apply: size_online.
elim: A (decisions A) => [|a A IH] [|kept flags] //= [/IH->].
by case: kept; rewrite /= ?addnA // [(p a + _)%N]addnC.
Qed.

Lemma count_cascade p m A : (count p (flatten (cascade m A)) <= count p A)%N.
Proof. by elim: m A => //= m IH A; rewrite count_cat [X in (_ <= X)%N]count_dropped leq_add2l. Qed.

Lemma height_attained A x t : 0 < t -> t <= height A x -> (0 < reaching t x A)%N.
Proof.
move=> t0; rewrite /height; elim: A => [|a A IH]; first by rewrite big_nil leNgt t0.
by rewrite big_cons le_maxr /= addn_gt0 lt0b => /orP[->|/IH->]; rewrite ?orbT.
Qed.

(* Each level keeps all the high rows that it does not pass on, and at least one that is nearly
   as high. *)
Lemma cascade_reaches x (t K : R) m A : 0 < t -> 0 < K ->
  (forall S, S \in cascade m A -> sqrt (size S)%:R <= K) ->
  (minn m (reaching t x A) <= reaching (t / K) x (flatten (cascade m A)))%N.
Proof.
move=> t0 K0; elim: m A => [|m IH] A small; first by rewrite min0n.
have [->|] := posnP (reaching t x A); first by rewrite minn0.
rewrite -has_count => /hasP[a mem high]; have first := small _ (mem_head _ _).
have one : (0 < reaching (t / K) x (coreset A))%N.
  apply: height_attained; rewrite ?divr_gt0 // ler_pdivr_mulr // mulrC.
  apply: le_trans (ler_wpmul2r (height_ge0 _ _) first).
  exact: le_trans high (le_trans (height_ge x mem) (height_coreset A x)).
have K1 : 1 <= K.
  by apply: le_trans first; rewrite -{1}sqrtr1 ler_wsqrtr // ler1n (leq_trans one) ?count_size.
have all : (reaching t x (coreset A) <= reaching (t / K) x (coreset A))%N.
  by apply: sub_count => b /=; apply: le_trans; rewrite ler_pdivr_mulr // ler_pmulr.
have rest := IH (dropped A) (fun S mem => small S (mem_behead (s := _ :: _) mem)).
rewrite /reaching count_dropped /= count_cat; apply: leq_trans (leq_add (leqnn _) rest).
by rewrite addn_minr leq_min !geq_min -add1n !leq_add2r one all orbT.
Qed.

End Widths.

Theorem coreset_merge : Statement.coreset_merge.
Proof.
move=> d shards x A kept U factor.
have le : height A x <= factor * height U x.
  apply: max_le => [|a /flattenP[shard mem aS]]; first by rewrite mulr_ge0 ?sqrtr_ge0 ?height_ge0.
  apply: le_trans (height_ge x aS) (le_trans (height_coreset _ _) _).
  have level : coreset shard \in kept by apply: map_f.
  apply: ler_pmul; rewrite ?sqrtr_ge0 ?height_ge0 ?size_le_largest //.
  by apply: height_sub => b bS; apply/flattenP; exists (coreset shard).
split; last by apply: le_trans le _; rewrite -mulrA ler_wpmul2l ?sqrtr_ge0 ?height_coreset.
rewrite le andbT; apply: height_sub => a /flatten_mapP[shard mem /coreset_sub aS].
by apply/flattenP; exists shard.
Qed.

Theorem width_sandwich : Statement.width_sandwich.
Proof.
move=> d first others x A S T; have two : 0 <= 2 :> R by linear.
have sub : {subset T <= A}.
  move=> a; rewrite inE => /predU1P[->|/mapP[y /coreset_sub/mapP[b mem ->] ->]];
    first exact: mem_head.
  by rewrite subrK.
split.
- by apply: width_le (width_ge0 _ _) _ => a b /sub aA /sub; apply: width_ge.
- apply: width_le => [|a b aA bA]; first exact: mulr_ge0 two (sqrtr_ge0 _).
  have near c : c \in A -> - norm2 S x <= dot c x - dot first x <= norm2 S x.
    by move=> mem; rewrite -ler_norml -dotBl; apply/row_le_norm2/(map_f (fun a => a - first)).
  by move: (near a aA) (near b bA) => /andP[_ +] /andP[+ _]; linear.
rewrite -mulrA ler_wpmul2l //; apply: norm2_le (width_ge0 _ _) _ => y mem.
have [firstT yT] : first \in T /\ y + first \in T.
  by rewrite mem_head inE (map_f (fun y => y + first)) ?orbT.
have := width_ge x firstT yT; have := width_ge x yT firstT; rewrite dotDl ler_norml => up down.
by apply/andP; split; move: up down; linear.
Qed.

Theorem robust_width_sandwich : Statement.robust_width_sandwich.
Proof.
move=> d A k x; cbv zeta; set levels := cascade _ _; set T := flatten _; apply/andP; split.
  have := robust_height_ge0 k T x; rewrite le0r => /predU1P[->|pos]; first exact: robust_height_ge0.
  by rewrite robust_heightP //; apply: leq_trans (count_cascade _ k.+1 A); rewrite -robust_heightP.
have := robust_height_ge0 k A x; rewrite le0r => /predU1P[->|pos].
  by rewrite mulr_ge0 ?sqrtr_ge0 ?robust_height_ge0.
set t := robust_height k A x in pos *; set K := sqrt _.
have many : (k < reaching t x A)%N by rewrite -robust_heightP.
have K0 : 0 < K.
  move: (leq_ltn_trans (leq0n k) many); rewrite -has_count => /hasP[a /(height_ge x) le high].
  have := lt_le_trans pos (le_trans high (le_trans le (height_coreset A x))).
  have := @size_le_largest _ levels _ (mem_head _ _); rewrite -/K.
  by move: (height_ge0 (coreset A) x); nonlinear.
rewrite -ler_pdivr_mull // mulrC robust_heightP ?divr_gt0 //.
by apply: leq_trans (cascade_reaches x pos K0 (@size_le_largest _ levels)); rewrite leq_min leqnn.
Qed.
