(* The corrected Algorithm 1, given Lemma 10's bound on the optimum's denominators.

   Fractions with denominators of at most B^2 are B^-4 apart. Each number that the algorithm
   rounds upwards is at most the optimum's coordinate, and less than B^-4 below it. *)

From ExactSSG Require Export Optima.

Lemma fractions_apart D E x y : fraction D x -> fraction E y -> x < y -> 1 <= (y - x) * (D * E).
Proof.
  intros (u & v & V & X) (u' & v' & V' & Y) L.
  assert ((y - x) * (IZR v * IZR v') = IZR (u' * v - u * v')) as Whole.
  { rewrite minus_IZR, !mult_IZR, X, Y. field. lra. }
  assert (0 < IZR v * IZR v' <= D * E) by nra.
  assert (0 < u' * v - u * v')%Z by (apply lt_IZR; nra).
  assert (1 <= IZR (u' * v - u * v')) by (apply IZR_le; lia). nra.
Qed.

Lemma near_fraction_is_least D x r :
  0 < D -> fraction D r -> x <= r -> (r - x) * (D * D) < 1 -> least_fraction_from D x r.
Proof.
  intros Pos F L Near. split; [easy|]. split; [easy|]. intros y Fy Ly. apply Rnot_lt_le. intros Lt.
  pose proof (fractions_apart D D y r Fy F Lt). assert (0 < D * D) by nra. nra.
Qed.

Lemma least_fraction_unique D x r s : least_fraction_from D x r -> least_fraction_from D x s -> r = s.
Proof. intros (? & ? & ?) (? & ? & ?). apply Rle_antisym; auto. Qed.

Lemma fraction_zero : fraction 1 0.
Proof. exists 0%Z, 1%Z. lra. Qed.

(* Slopes are fractions other than 0, so they are at least 1/a in size. *)
Lemma slopes g t x y : well_formed g -> normalised g -> (t < n g)%nat -> x <= y ->
  y - x <= INR (a g) * (Ud g t y - Ud g t x) /\
  y - x <= INR (a g) * (Ua g t x - Ua g t y) /\ Ua g t x - Ua g t y <= 2 * (y - x).
Proof.
  intros (_ & _ & M) N T L. destruct (M t T).
  destruct (N (attacker g) t) as (? & ? & _ & Fa), (N (defender g) t) as (_ & _ & _ & Fd); auto.
  pose proof (fractions_apart _ _ _ _ Fa fraction_zero ltac:(lra)) as Sa.
  pose proof (fractions_apart _ _ _ _ fraction_zero Fd ltac:(lra)) as Sd.
  apply (Rmult_le_compat_l (y - x)) in Sa, Sd; try lra. unfold Ua, Ud, utility. repeat split; nra.
Qed.

Lemma B_ge g : well_formed g -> 2 * INR (n g) * INR (a g) <= B g.
Proof.
  intros WF. pose proof (two_to_the_L_ge g WF). eapply Rle_trans, (pow_n_ge g WF); lra.
Qed.

(* The search ends at most B^-5 above the rival's tie with t at p, or above the floor. *)
Lemma bisected_bounds g k b p t i x y : well_formed g -> responds g b -> ignores_untied g b ->
  b p = t -> (i < n g)%nat -> i <> t -> bisected g k b p t i x ->
  INR k * gamma g <= y -> Ua g i y <= Ua g t (p t) ->
  x - / B g ^ 5 <= y /\ INR k * gamma g <= x /\ Ua g i x <= Ua g t (p t).
Proof.
  intros WF Responds Ignores At I Ne (low & Low & High & Width & Yes & No) Floor Held.
  split; [|split; [lra|]].
  - enough (low <= y) by lra. destruct No as [->|No]; [easy|]. apply (Ua_le g WF i _ _ I).
    eapply Rle_trans; [exact Held|]. apply Rnot_lt_le. intros L. apply No. rewrite <- At in *.
    apply Ignores; auto. eapply Rle_lt_trans, L. apply (Ua_falls g WF i _ _ I). lra.
  - pose proof (proj2 (Responds (change p i x)) i I) as Best.
    now rewrite Yes, change_at, change_off in Best by auto.
Qed.

Theorem lemma_11_corrected_given_lemma_10_proved : lemma_11_corrected_given_lemma_10.
Proof.
  intros g H k b t opt p p' r WF N D Responds Ignores Optimum Lemma10 R At Loss Step1 Step2 Step3.
  pose proof Optimum as [(Ropt & T & Best) Opt].
  pose proof (B_ge g WF) as Big. pose proof (a_ge_1 g WF) as A. pose proof (n_ge_1 g WF).
  assert (2 * INR (a g) <= B g) by nra.
  (* Everything is measured in units of e = B^-6. *)
  set (e := / B g ^ 6) in *. assert (0 < e) as E by (apply Rinv_0_lt_compat, pow_lt; lra).
  assert (/ B g ^ 5 = B g * e) as E5 by (unfold e; field; lra).
  assert (/ B g ^ 4 = B g * B g * e) as E4 by (unfold e; field; lra).
  assert (forall i x y, (i < n g)%nat -> least_fraction_from (B g ^ 2) x y ->
            x <= opt i < x + B g * B g * e -> y = opt i) as Rounds.
  { intros i x y I Least Near. apply (least_fraction_unique _ _ _ _ Least).
    apply near_fraction_is_least; [nra | auto | lra |].
    replace 1 with (B g * B g * e * (B g ^ 2 * B g ^ 2)) by (unfold e; field; lra).
    apply Rmult_lt_compat_r; [apply Rmult_lt_0_compat; nra | lra]. }
  assert (p t <= opt t) as Short.
  { apply (Ud_le g WF t _ _ T), Opt. split; [easy|]. rewrite <- At. apply Responds. }
  destruct (slopes g t _ _ WF N T Short) as (Gap & _ & Rise).
  assert (opt t - p t <= INR (a g) * e) as Close by nra.
  assert (INR (a g) * e < B g * B g * e) by (apply Rmult_lt_compat_r; nra).
  assert (same (n g) r opt) as Same.
  { intros i I. destruct (Nat.eq_dec i t) as [->|Ne]; [apply (Rounds t _ _ T Step3); lra|].
    apply (Rounds i _ _ I (Step2 i I Ne)).
    destruct (bisected_bounds g k b p t i (p' i) (opt i)) as (Under & Floor & Held); auto.
    { now apply Ropt. }
    { eapply Rle_trans; [now apply Best | now apply (Ua_falls g WF t _ _ T)]. }
    split; [easy|].
    assert (opt i - p' i <= 2 * INR (a g) * INR (a g) * e) as Error.
    { assert (0 <= 2 * INR (a g) * INR (a g) * e) by (apply Rmult_le_pos; nra).
      destruct (Rle_lt_dec (opt i) (p' i)) as [?|L]; [lra|].
      (* Above the floor, Lemma 6 puts the rival on a tie with t. *)
      destruct (classic (best_response g opt i)) as [[_ Tie]|Not].
      - specialize (Tie t T). destruct (slopes g i _ _ WF N I (Rlt_le _ _ L)) as (_ & Fall & _).
        assert (Ua g i (p' i) - Ua g i (opt i) <= 2 * INR (a g) * e) by lra. nra.
      - rewrite (lemma_6_in_each_region_proved g H k t opt WF D Optimum i I Not) in L. lra. }
    assert (2 <= INR (n g)) by (apply (le_INR 2); lia). assert (4 * INR (a g) <= B g) by nra.
    enough ((2 * INR (a g) * INR (a g) + B g) * e < B g * B g * e) by lra.
    apply Rmult_lt_compat_r; nra. }
  split; [easy|]. rewrite (Same t T). split; [lra|]. split; [easy|].
  intros i I Ne. rewrite change_at, change_off, (Same i I) by easy.
  eapply Rle_lt_trans; [now apply Best|]. apply (proj1 (Ua_lt g WF t _ _ T)). lra.
Qed.
