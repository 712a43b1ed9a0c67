(* Lemmas 4, 5, 7 and 9, and Algorithm 2's start: the restricted regions R^k (section 4.2). *)

From ExactSSG Require Export Implementable.

Lemma floor_bounds x : x - 1 < floor x <= x.
Proof. unfold floor. pose proof (base_Int_part x). lra. Qed.

Section WellFormed.
Variable g : game.
Hypothesis WF : well_formed g.

Lemma n_ge_1 : 1 <= INR (n g).
Proof. apply (le_INR 1), WF. Qed.

Lemma a_ge_1 : 1 <= INR (a g).
Proof. apply (le_INR 1), WF. Qed.

Lemma pow_n_ge x : 1 <= x -> x <= x ^ n g.
Proof. intros X. rewrite <- (pow_1 x) at 1. apply Rle_pow; [easy | apply WF]. Qed.

Lemma two_to_the_L_ge : 1 <= INR (n g) * INR (a g) <= two_to_the_L g.
Proof. pose proof n_ge_1. pose proof a_ge_1. split; [|apply pow_n_ge]; nra. Qed.

Lemma gamma_pos : 0 < gamma g.
Proof. pose proof n_ge_1. pose proof two_to_the_L_ge. apply Rinv_0_lt_compat. nra. Qed.

Lemma radius_in_gammas : / two_to_the_L g = 2 * (INR (n g) + 1) * gamma g.
Proof. pose proof n_ge_1. pose proof two_to_the_L_ge. unfold gamma. field. lra. Qed.

Lemma floor_nonneg k : 0 <= INR k * gamma g.
Proof. pose proof gamma_pos. pose proof (pos_INR k). nra. Qed.

Lemma round_down x : x - gamma g <= gamma g * floor (x / gamma g) <= x.
Proof.
  pose proof gamma_pos. pose proof (floor_bounds (x / gamma g)).
  assert (x = gamma g * (x / gamma g)) by (field; lra). nra.
Qed.

Lemma round_up x : x <= gamma g * ceiling (x / gamma g) <= x + gamma g.
Proof.
  unfold ceiling. replace (- (x / gamma g)) with (- x / gamma g) by (unfold Rdiv; ring).
  pose proof (round_down (- x)). lra.
Qed.

Lemma Ua_le t x y : (t < n g)%nat -> x <= y <-> Ua g t y <= Ua g t x.
Proof. intros T. destruct WF as (_ & _ & M). destruct (M t T). unfold Ua, utility. split; nra. Qed.

Lemma Ua_falls t x y : (t < n g)%nat -> x <= y -> Ua g t y <= Ua g t x.
Proof. intros T. exact (proj1 (Ua_le t x y T)). Qed.

Lemma Ua_lt t x y : (t < n g)%nat -> x < y <-> Ua g t y < Ua g t x.
Proof. intros T. pose proof (Ua_le t y x T). lra. Qed.

Lemma Ud_le t x y : (t < n g)%nat -> x <= y <-> Ud g t x <= Ud g t y.
Proof. intros T. destruct WF as (_ & _ & M). destruct (M t T). unfold Ud, utility. split; nra. Qed.

Lemma root_n : 1 <= sqrt (INR (n g)) /\ sqrt (INR (n g)) * sqrt (INR (n g)) = INR (n g).
Proof.
  pose proof n_ge_1. split; [rewrite <- sqrt_1; now apply sqrt_le_1_alt | apply sqrt_sqrt; lra].
Qed.

Lemma margin_facts : 0 < margin g /\ 4 * sqrt (INR (n g)) * margin g = gamma g.
Proof.
  pose proof gamma_pos. destruct root_n. unfold margin.
  split; [apply Rdiv_lt_0_compat | field]; lra.
Qed.

Variable H : list halfspace.
Hypothesis Describes : describes g H.

Lemma trimmed_normals k h : In h (map (trimmed g k) H) -> below (n g) (normal h) (all 0).
Proof.
  intros (h0 & <- & I)%in_map_iff i Ii. simpl. pose proof (round_down (normal h0 i)).
  destruct Describes as [U _]. destruct (U h0 I) as [Neg _]. specialize (Neg i Ii). lra.
Qed.

(* Cauchy and Schwarz bound the 1-norm of a unit normal by sqrt n. Rounding adds n.gamma <= 1. *)
Lemma trimmed_norm k h : In h H ->
  sum (n g) (fun i => - normal (trimmed g k h) i) <= 2 * sqrt (INR (n g)).
Proof.
  intros I. destruct Describes as [U _]. destruct (U h I) as (_ & One & _).
  destruct root_n as [S1 S2]. set (s := sqrt (INR (n g))) in *.
  assert (INR (n g) * gamma g <= 1).
  { pose proof radius_in_gammas. pose proof gamma_pos. pose proof two_to_the_L_ge.
    assert (/ two_to_the_L g <= / 1) by (apply Rinv_le_contravar; lra). nra. }
  assert (s * / s = 1) as Inv by (field; lra).
  eapply Rle_trans.
  - apply (sum_bound _ (s / 2) (/ s / 2 + gamma g) (fun i => normal h i * normal h i) (all 1)).
    intros i _. simpl. unfold all. pose proof (round_down (normal h i)).
    enough (0 <= s / 2 * (normal h i * normal h i) + / s / 2 + normal h i) by lra.
    replace (_ + normal h i) with ((s * normal h i + 1) ^ 2 * / (2 * s)) by (field; lra).
    apply Rmult_le_pos; [apply pow2_ge_0 | left; apply Rinv_0_lt_compat; lra].
  - fold (dot (n g) (normal h) (normal h)). rewrite One, sum_all.
    assert (/ s * INR (n g) = s) by (rewrite <- S2; field; lra). lra.
Qed.

End WellFormed.

Theorem lemma_4_proved : lemma_4.
Proof.
  intros g H k p WF [_ E] [Floor S]. pose proof (floor_nonneg g WF k).
  assert (below (n g) (all 0) p) as Pos by (intros i I; specialize (Floor i I); unfold all in *; lra).
  apply E. split; [easy|]. intros h I. rewrite satisfies_map in S. specialize (S h I). simpl in S.
  pose proof (round_up g WF (offset h)).
  enough (dot (n g) (normal (trimmed g k h)) p <= dot (n g) (normal h) p) by (simpl in *; lra).
  apply sum_le. intros i Ii. simpl. pose proof (round_down g WF (normal h i)).
  apply Rmult_le_compat_r; [now apply Pos | lra].
Qed.

Theorem lemma_5_proved : lemma_5.
Proof.
  intros g H k p q WF D [_ S] Floor L. split; [easy|].
  apply (satisfies_lower _ _ p); auto. now apply trimmed_normals.
Qed.

Lemma Rk_closed_down g H k :
  well_formed g -> describes g H -> closed_down (n g) (Rk g H k) (INR k * gamma g).
Proof. intros WF D p R. split; [apply R|]. intros q. now apply lemma_5_proved. Qed.

Theorem lemma_7_proved : lemma_7.
Proof.
  intros g H k t c WF [U E] K%le_INR Ball. pose proof (radius_in_gammas g WF) as Radius.
  set (r := / two_to_the_L g) in *. pose proof (gamma_pos g WF). pose proof (n_ge_1 g WF).
  destruct (ball_centre _ _ _ _ Ball) as (Pc & T & _).
  assert (forall i, (i < n g)%nat -> attacked g (P g) t (change c i (c i + - r))) as Lowered.
  { intros i I. apply (ball_axis (n g) _ _ r); auto. nra. }
  split; [split|split; [easy|]].
  - intros i I. destruct (Lowered i I) as [M _]. pose proof (P_bounds g _ i M I) as Pos.
    rewrite change_at in Pos. unfold all. nra.
  - apply satisfies_map. intros h I. destruct (U h I) as (_ & One & _).
    (* The point of the ball that is nearest to the boundary of h is in P. *)
    assert (offset h <= 1 * dot (n g) (normal h) c + - r * dot (n g) (normal h) (normal h)) as Deep.
    { destruct (Ball (fun i => c i - r * normal h i)) as [[_ S]%E _].
      - rewrite (sum_scale _ (r ^ 2) (fun i => normal h i * normal h i)) by (intros i _; ring).
        unfold dot in One. rewrite One. lra.
      - eapply Rle_trans; [now apply S|]. apply sum_bound. intros i _. lra. }
    assert (dot (n g) (normal h) c <=
            1 * dot (n g) (normal (trimmed g k h)) c + gamma g * sum (n g) (all 1)) as Rounded.
    { apply sum_bound. intros i Ii. simpl. unfold all.
      pose proof (round_down g WF (normal h i)). pose proof (P_bounds g c i Pc Ii). nra. }
    rewrite One in Deep. rewrite sum_all in Rounded. pose proof (round_up g WF (offset h)).
    simpl in *. nra.
  - intros i I Ne. destruct (Lowered i I) as (_ & _ & Best). specialize (Best i I).
    rewrite change_at, change_off in Best by auto.
    eapply Rlt_le_trans, Best. apply -> (Ua_lt g WF i); [nra | easy].
Qed.

(* Each point of the ball is below p in coordinate t, and above it by 0 to 2r in the others. *)
Theorem lemma_9_sharp_proved : lemma_9_sharp.
Proof.
  intros g H k t p r WF D ([Floor S] & T & Best) R x X.
  destruct (margin_facts g WF) as [_ Margin], (root_n g WF) as [Root _].
  assert (4 * sqrt (INR (n g)) * r <= gamma g) as Small by nra.
  assert (4 * r <= gamma g) by nra.
  assert (forall i, (i < n g)%nat -> p i - gamma g <= x i <= p i + 2 * r /\
            (i = t -> x i < p i) /\ (i <> t -> p i <= x i)) as Near.
  { intros i I. pose proof (ball_coordinate _ _ _ r i (Rlt_le _ _ (proj1 R)) X I) as C.
    unfold step in C. destruct (Nat.eqb_spec i t); intuition lra. }
  rewrite plus_INR in Floor. split; [split|split; [easy|]].
  - intros i I. specialize (Floor i I). destruct (Near i I). unfold all in *. simpl in Floor. lra.
  - apply satisfies_map. intros h I. rewrite satisfies_map in S. specialize (S h I).
    pose proof (trimmed_norm g WF H D k h I) as Norm.
    assert (dot (n g) (normal (trimmed g k h)) p <= 1 * dot (n g) (normal (trimmed g k h)) x +
              2 * r * sum (n g) (fun i => - normal (trimmed g k h) i)) as Moved.
    { apply sum_bound. intros i Ii. destruct (Near i Ii).
      pose proof (trimmed_normals g WF H D k _ (in_map _ _ _ I) i Ii). unfold all in *. nra. }
    simpl in *. rewrite plus_INR in S. simpl in S. nra.
  - intros i I Ne. specialize (Best i I).
    assert (Ua g i (x i) <= Ua g i (p i)) by now apply (Ua_falls g WF i _ _ I), Near.
    assert (Ua g t (p t) < Ua g t (x t)) by now apply (proj1 (Ua_lt g WF t _ _ T)), Near. lra.
Qed.

Lemma smaller_ball g H k t p r :
  well_formed g -> describes g H -> attacked g (Rk g H (k + 1)) t p -> 0 < r <= margin g ->
  contains_ball (n g) (attacked g (Rk g H k) t) (step g t r p) (Rmin r (gamma g / (2 * INR (n g)))).
Proof.
  intros WF D A R x X. pose proof (gamma_pos g WF). pose proof (n_ge_1 g WF).
  assert (0 < gamma g / (2 * INR (n g))) by (apply Rdiv_lt_0_compat; lra).
  destruct (lemma_9_sharp_proved g H k t p r WF D A R x) as (Inside & T & Only).
  - eapply Rle_trans; [exact X|]. apply pow_incr. split; [apply Rmin_glb; lra | apply Rmin_l].
  - split; [easy|]. split; [easy|]. intros i I.
    destruct (Nat.eq_dec i t) as [->|Ne]; [lra | left; auto].
Qed.

Theorem lemma_9_corrected_proved : lemma_9_corrected.
Proof. intros g H k t p WF D A. apply smaller_ball; auto. destruct (margin_facts g WF). lra. Qed.

Theorem algorithm_2_start_as_printed_is_false_proved : algorithm_2_start_as_printed_is_false.
Proof.
  intros g H t WF T [Floor _]. specialize (Floor t T). pose proof (gamma_pos g WF).
  unfold step, corner_of_Rn, all in Floor. rewrite Nat.eqb_refl in Floor. lra.
Qed.

Theorem algorithm_2_start_corrected_proved : algorithm_2_start_corrected.
Proof. intros g H t r WF D A R. apply smaller_ball; auto. now rewrite Nat.sub_add by apply WF. Qed.
