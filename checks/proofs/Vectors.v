(* Finite sums, balls and lists of half-spaces. Nothing here is about games. *)

From Coq Require Export Lra Lia Classical.
From ExactSSG Require Export Statements.

Lemma sum_le n x y : below n x y -> sum n x <= sum n y.
Proof.
  unfold below. induction n as [|n IH]; simpl; intros L; [lra|].
  apply Rplus_le_compat; auto.
Qed.

Lemma sum_same n x y : same n x y -> sum n x = sum n y.
Proof. intros E. apply Rle_antisym; apply sum_le; intros i I; rewrite (E i I); lra. Qed.

Lemma sum_linear n c d x y z :
  same n z (fun i => c * x i + d * y i) -> sum n z = c * sum n x + d * sum n y.
Proof. intros E. rewrite (sum_same _ _ _ E). clear E. induction n; simpl; lra. Qed.

Lemma sum_scale n c x z : same n z (fun i => c * x i) -> sum n z = c * sum n x.
Proof. intros E. rewrite (sum_linear n c 0 x x); [lra|]. intros i I. rewrite (E i I). lra. Qed.

(* Most estimates below are instances of this one. *)
Lemma sum_bound n c d x y z :
  below n z (fun i => c * x i + d * y i) -> sum n z <= c * sum n x + d * sum n y.
Proof. intros L. rewrite <- (sum_linear n c d x y _ (fun _ _ => eq_refl)). now apply sum_le. Qed.

Lemma sum_all n c : sum n (all c) = INR n * c.
Proof. induction n; [simpl; lra|]. rewrite S_INR. simpl. rewrite IHn. unfold all. lra. Qed.

Lemma sum_zero n x : same n x (all 0) -> sum n x = 0.
Proof. intros E. rewrite (sum_same _ _ _ E), sum_all. lra. Qed.

Lemma change_at p i x : change p i x i = x.
Proof. unfold change. now rewrite Nat.eqb_refl. Qed.

Lemma change_off p i x j : j <> i -> change p i x j = p j.
Proof. unfold change. now destruct (Nat.eqb_spec j i). Qed.

(* Splits on whether j is the coordinate i that was changed. *)
Ltac changed j i :=
  destruct (Nat.eq_dec j i) as [->|?]; [rewrite ?change_at | rewrite ?(change_off _ i _ j) by easy].

Lemma sum_change n p i x : (i < n)%nat -> sum n (change p i x) = sum n p - p i + x.
Proof.
  induction n as [|n IH]; intros I; [lia|]. simpl. changed n i.
  - rewrite (sum_same i _ p); [lra|]. intros j J. apply change_off. lia.
  - rewrite IH by lia. lra.
Qed.

Lemma sum_single n x i : (i < n)%nat -> (forall j, j <> i -> x j = 0) -> sum n x = x i.
Proof.
  intros I Z. rewrite (sum_same n x (change (all 0) i (x i))).
  - rewrite sum_change, sum_all by easy. unfold all. lra.
  - intros j _. changed j i; [easy | now apply Z].
Qed.

Lemma term_le_sum n x i : below n (all 0) x -> (i < n)%nat -> x i <= sum n x.
Proof.
  intros L I. enough (sum n (all 0) <= sum n (change x i 0)) as E.
  - rewrite sum_change, sum_all in E by easy. lra.
  - apply sum_le. intros j J. changed j i; [unfold all; lra | auto].
Qed.

Lemma below_same_sum n p q : below n q p -> sum n p <= sum n q -> same n p q.
Proof.
  intros L S i I. pose proof (L i I).
  assert (p i - q i <= sum n (fun j => p j - q j)) as T.
  { apply (term_le_sum n (fun j => p j - q j)); auto. intros j J. specialize (L j J). unfold all. lra. }
  rewrite (sum_linear n 1 (-1) p q) in T; [lra|]. intros j _. lra.
Qed.

Definition unit i c : vector := change (all 0) i c.

Lemma dot_unit n i c p : (i < n)%nat -> dot n (unit i c) p = c * p i.
Proof.
  intros I. unfold dot, unit. rewrite (sum_single n _ i I); [now rewrite change_at|].
  intros j J. rewrite change_off by easy. unfold all. lra.
Qed.

Lemma dot_combine n c d h k p :
  dot n (fun i => c * h i + d * k i) p = c * dot n h p + d * dot n k p.
Proof. apply sum_linear. intros i _. lra. Qed.

Lemma dot_antitone n h p q : below n h (all 0) -> below n q p -> dot n h p <= dot n h q.
Proof. intros N L. apply sum_le. intros i I. specialize (N i I). specialize (L i I). unfold all in N. nra. Qed.

Lemma satisfies_app n H K p : satisfies n (H ++ K) p <-> satisfies n H p /\ satisfies n K p.
Proof. unfold satisfies. setoid_rewrite in_app_iff. firstorder. Qed.

Lemma satisfies_map {T} n (f : T -> halfspace) l p :
  satisfies n (map f l) p <-> forall x, In x l -> offset (f x) <= dot n (normal (f x)) p.
Proof.
  split; [intros S x X; now apply S, in_map|].
  intros S h (x & <- & X)%in_map_iff. auto.
Qed.

Lemma ball_coordinate n (x c : vector) r i : 0 <= r ->
  sum n (fun i => (x i - c i) ^ 2) <= r ^ 2 -> (i < n)%nat -> c i - r <= x i <= c i + r.
Proof.
  intros R S I. assert ((x i - c i) ^ 2 <= r ^ 2); [|nra].
  eapply Rle_trans, S. apply (term_le_sum n (fun i => (x i - c i) ^ 2)); auto.
  intros j _. apply pow2_ge_0.
Qed.

Lemma ball_axis n A c r i d :
  contains_ball n A c r -> (i < n)%nat -> d ^ 2 <= r ^ 2 -> A (change c i (c i + d)).
Proof.
  intros C I D. apply C. rewrite (sum_single n _ i I); [rewrite change_at; nra|].
  intros j J. rewrite change_off by easy. ring.
Qed.

Lemma ball_centre n A c r : contains_ball n A c r -> A c.
Proof. intros C. apply C. rewrite sum_zero; [apply pow2_ge_0|]. intros i _. unfold all. ring. Qed.

(* Finitely many numbers below w leave room under w. *)
Lemma room_below n (Q : nat -> Prop) (f : vector) w :
  (forall i, (i < n)%nat -> Q i -> f i < w) ->
  exists m, m < w /\ forall i, (i < n)%nat -> Q i -> f i < m.
Proof.
  induction n as [|n IH]; intros L; [exists (w - 1); split; [lra | lia]|].
  destruct IH as (m & M & F); [auto|]. destruct (classic (Q n)) as [Y|N].
  - pose proof (L n (Nat.lt_succ_diag_r n) Y). exists (Rmax m ((f n + w) / 2)).
    split; [apply Rmax_lub_lt; lra|]. intros i I Qi. pose proof (Rmax_l m ((f n + w) / 2)).
    pose proof (Rmax_r m ((f n + w) / 2)).
    destruct (Nat.eq_dec i n) as [->|?]; [lra | specialize (F i ltac:(lia) Qi); lra].
  - exists m. split; [easy|]. intros i I Qi. apply F; [|easy].
    destruct (Nat.eq_dec i n) as [->|?]; [easy | lia].
Qed.
