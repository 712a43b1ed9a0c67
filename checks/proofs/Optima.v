(* Lemmas 6 and 8, and the least-point theorem: what optimal coverages look like. *)

From ExactSSG Require Export Restricted.

(* The coverage at which target i pays the attacker v. *)
Definition coverage_at g i v :=
  (uncovered (attacker g) i - v) / (uncovered (attacker g) i - covered (attacker g) i).

Lemma Ua_coverage_at g i v : well_formed g -> (i < n g)%nat -> Ua g i (coverage_at g i v) = v.
Proof. intros (_ & _ & M) I. destruct (M i I). unfold Ua, utility, coverage_at. field. lra. Qed.

(** * Lemma 6: an untied target above the floor can give up some coverage and stay untied *)

Lemma untied g p t i :
  best_response g p t -> (i < n g)%nat -> ~ best_response g p i -> Ua g i (p i) < Ua g t (p t).
Proof.
  intros [_ Best] I Not. apply Rnot_le_lt. intros L. apply Not. split; [easy|].
  intros j J. specialize (Best j J). lra.
Qed.

Lemma lower_untied g H k p i w : well_formed g -> describes g H -> Rk g H k p -> (i < n g)%nat ->
  Ua g i (p i) < w -> p i <> INR k * gamma g ->
  exists x, x < p i /\ Ua g i x < w /\ Rk g H k (change p i x).
Proof.
  intros WF D R I L Ne. pose proof (proj1 R i I) as Floor. unfold all in Floor.
  set (m := (Ua g i (p i) + w) / 2). pose proof (Ua_coverage_at g i m WF I) as At.
  set (x := Rmax (INR k * gamma g) (coverage_at g i m)).
  assert (x < p i) by (apply Rmax_lub_lt; [lra | apply (Ua_lt g WF i _ _ I); unfold m in *; lra]).
  exists x. split; [easy|]. split.
  - assert (Ua g i x <= Ua g i (coverage_at g i m)) by apply (Ua_falls g WF i _ _ I), Rmax_r.
    unfold m in *. lra.
  - apply (lemma_5_proved g H k p); auto; intros j J; changed j i; try lra;
      [apply Rmax_l | now apply R].
Qed.

Theorem lemma_6_proved : lemma_6.
Proof.
  intros g H k b p WF D Responds Ignores [R Opt] i I Not. apply NNPP. intros Ne.
  pose proof (untied g p _ i (Responds p) I Not) as Less.
  destruct (lower_untied g H k p i _ WF D R I Less Ne) as (x & X & Still & R').
  destruct (Opt _ R') as [_ Least]. rewrite Ignores, sum_change, change_off in Least; auto; [lra|].
  intros E. rewrite E in Less. lra.
Qed.

Lemma best_response_change g p t i x : best_response g p t -> t <> i -> Ua g i x <= Ua g t (p t) ->
  best_response g (change p i x) t.
Proof.
  intros [T Best] Ne L. split; [easy|]. intros j J. rewrite (change_off p i x t Ne). changed j i; auto.
Qed.

Theorem lemma_6_in_each_region_proved : lemma_6_in_each_region.
Proof.
  intros g H k t p WF D [[R Best] Opt] i I Not. apply NNPP. intros Ne.
  assert (t <> i) by congruence.
  destruct (lower_untied g H k p i _ WF D R I (untied g p t i Best I Not) Ne) as (x & X & Still & R').
  destruct (Opt (change p i x)) as [_ Least].
  - split; [easy|]. apply best_response_change; auto. lra.
  - rewrite sum_change, change_off in Least by easy. lra.
Qed.

Theorem fixed_order_ignores_untied_proved : fixed_order_ignores_untied.
Proof.
  intros g b rank Responds Order p i x I Before After. apply NNPP. intros Ne.
  assert (b p <> i) as Off by (intros E; rewrite E in Before; lra).
  assert (best_response g (change p i x) (b p)) as Old by (apply best_response_change; auto; lra).
  enough (best_response g p (b (change p i x))) as New.
  { apply Order in Old, New; auto. lia. }
  destruct (Responds p) as [T Best], (Responds (change p i x)) as [T' Best']. specialize (Best' _ T).
  rewrite (change_off p i x (b p) Off) in Best'. revert T' Best'.
  generalize (b (change p i x)). intros s S. changed s i; intros L; [lra|].
  split; [easy|]. intros j J. specialize (Best j J). lra.
Qed.

(** * Lemma 8: the centre of an omitted target's ball holds all of K below their level at p *)

Theorem lemma_8_stronger_proved : lemma_8_stronger.
Proof.
  intros g H k K b bK p t c WF D Kn Responds (Targets & Within & [R Off] & Opt) Stays Ball.
  apply NNPP. intros Omitted.
  destruct (lemma_7_proved g H k t c WF D Kn Ball) as (Rc & T & Only).
  destruct (Within p) as [Ks BestK]. set (s := bK p) in *. pose proof (Targets s Ks) as S.
  assert (Ua g t (c t) <= Ua g s (p s)) as Level.
  { pose proof (proj2 (Responds p) t T). specialize (BestK _ Stays).
    enough (Ua g t (c t) <= Ua g t (p t)) by lra.
    apply (Ua_falls g WF t _ _ T). rewrite (Off t T Omitted). now apply Rc. }
  destruct (room_below (n g) (fun i => In i K) (fun i => Ua g i (c i)) (Ua g s (p s)))
    as (m & M & Under).
  { intros i I Ki. eapply Rlt_le_trans, Level. apply Only; congruence. }
  (* q follows c on K, but leaves s at level m. So s is attacked, and is better covered than at p. *)
  set (x := coverage_at g s m). pose proof (Ua_coverage_at g s m WF S) as At. fold x in At.
  assert (p s < x) as More by (apply (Ua_lt g WF s _ _ S); lra).
  assert (x < c s) by (apply (Ua_lt g WF s _ _ S); rewrite At; auto).
  set (q := change (fun i => if in_dec Nat.eq_dec i K then c i else INR k * gamma g) s x).
  assert (bK q = s) as Attacked.
  { destruct (Within q) as [Kq Best]. specialize (Best s Ks). revert Kq Best. generalize (bK q).
    intros j Kj. unfold q. rewrite change_at. changed j s; [easy|].
    destruct in_dec; [|easy]. specialize (Under j (Targets j Kj) Kj). lra. }
  enough (Ud g s x <= Ud g s (p s)) as Worse by (apply (Ud_le g WF s _ _ S) in Worse; lra).
  specialize (Opt q). rewrite Attacked in Opt. unfold q in Opt. rewrite change_at in Opt.
  apply Opt. split.
  - pose proof (proj1 R s S).
    apply (lemma_5_proved g H k c); auto; intros i I; pose proof (proj1 Rc i I); unfold all in *;
      changed i s; try destruct in_dec; lra.
  - intros i I Out. rewrite change_off by congruence. now destruct in_dec.
Qed.

Theorem lemma_8_proved : lemma_8.
Proof.
  intros g H k K b bK p p_star WF D Kn Responds Balls Opt Stays [c Ball]%Balls.
  now apply (lemma_8_stronger_proved g H k K b bK p _ c).
Qed.

(** * The least-point theorem, for any bounded polyhedron that is closed downwards *)

Section LeastPoint.
Variables (g : game) (X : vector -> Prop) (least : R) (H : list halfspace).
Hypothesis WF : well_formed g.
Hypothesis Form : forall p, X p <-> below (n g) (all least) p /\ satisfies (n g) H p.
Hypothesis Normals : forall h, In h H -> below (n g) (normal h) (all 0).
Hypothesis Bounded : forall p, X p -> below (n g) p (all 1).
Hypothesis Inhabited : exists p, X p.

Lemma least_point_holds v : holds_attacker_to g (least_point g least v) v.
Proof.
  intros i I. rewrite <- (Ua_coverage_at g i v WF I) at 2. apply (Ua_falls g WF i _ _ I), Rmax_r.
Qed.

Lemma least_point_below p v : X p -> holds_attacker_to g p v -> below (n g) (least_point g least v) p.
Proof.
  intros [Floor _]%Form Holds i I. apply Rmax_lub; [now apply Floor|].
  apply (Ua_le g WF i _ _ I). fold (coverage_at g i v). rewrite Ua_coverage_at; auto.
Qed.

Lemma least_point_inside p v : X p -> holds_attacker_to g p v -> X (least_point g least v).
Proof.
  intros Xp Holds. apply Form. split; [intros i _; apply Rmax_l|].
  apply (satisfies_lower _ _ p); [easy | now apply Form | now apply least_point_below].
Qed.

Lemma higher_level v w : X (least_point g least v) -> v <= w -> X (least_point g least w).
Proof.
  intros Xv L. apply (least_point_inside _ w Xv). intros i I. pose proof (least_point_holds v i I). lra.
Qed.

(* The least point moves at a bounded speed, so the levels that X can hold are a closed set. *)
Lemma limit_level v : (forall w, v < w -> X (least_point g least w)) -> X (least_point g least v).
Proof.
  intros Above. apply Form. split; [intros i _; apply Rmax_l|]. intros h Ih.
  set (speed i := / (uncovered (attacker g) i - covered (attacker g) i)).
  set (rate := sum (n g) (fun i => - normal h i * speed i)).
  assert (forall d, 0 < d ->
            offset h <= 1 * dot (n g) (normal h) (least_point g least v) + d * rate) as Near.
  { intros d Pos. eapply Rle_trans; [apply (proj1 (Form _) (Above (v + d) ltac:(lra))), Ih|].
    apply sum_bound. intros i I. pose proof (Normals h Ih i I) as Neg. unfold all in Neg.
    assert (0 < speed i).
    { apply Rinv_0_lt_compat. destruct WF as (_ & _ & M). destruct (M i I). lra. }
    enough (least_point g least v i <= least_point g least (v + d) i + d * speed i) by nra.
    unfold least_point, Rdiv, Rmax. fold (speed i). do 2 destruct Rle_dec; nra. }
  apply le_epsilon. intros eps Eps. destruct (Rle_lt_dec rate 0).
  - specialize (Near 1 Rlt_0_1). lra.
  - specialize (Near (eps / rate) ltac:(now apply Rdiv_lt_0_compat)).
    replace (eps / rate * rate) with eps in Near by (field; lra). lra.
Qed.

Lemma lowest_level : exists v, forall w, X (least_point g least w) <-> v <= w.
Proof.
  assert (0 < n g)%nat as First by apply WF.
  destruct (completeness (fun x => X (least_point g least (- x)))) as (m & Upper & Least).
  - exists (- Ua g 0 1). intros x Xx. pose proof (least_point_holds (- x) 0%nat First).
    pose proof (proj1 (Ua_le g WF 0 _ 1 First) (Bounded _ Xx _ First)). lra.
  - destruct Inhabited as [p Xp]. set (size i := Rabs (Ua g i (p i))).
    exists (- sum (n g) size). rewrite Ropp_involutive. apply (least_point_inside p _ Xp).
    intros i I. eapply Rle_trans; [apply Rle_abs|]. apply (term_le_sum _ size); auto.
    intros j _. apply Rabs_pos.
  - exists (- m). intros w. split.
    + intros Xw. enough (- w <= m) by lra. apply Upper. now rewrite Ropp_involutive.
    + apply higher_level, limit_level. intros u U. apply NNPP. intros Not.
      enough (m <= - u) by lra. apply Least. intros x Xx. apply Rnot_lt_le. intros L.
      apply Not, (higher_level _ _ Xx). lra.
Qed.

Lemma solved : solved_by_least_point g X least.
Proof.
  split.
  { intros v. split; [intros (p & ? & ?); now apply (least_point_inside p)|].
    eauto using least_point_holds. }
  destruct lowest_level as [v Lowest]. exists v. split; [easy|]. intros t T.
  set (m := least_point g least v).
  assert (forall p, attacked g X t p -> v <= Ua g t (p t) <= Ua g t least) as Level.
  { intros p (Xp & _ & Best). split; [now apply Lowest, (least_point_inside p)|].
    apply (Ua_falls g WF t _ _ T). now apply Form in Xp as [Floor _]; apply Floor. }
  assert (v <= Ua g t least -> Ua g t (m t) = v /\ attacked g X t m) as Tied.
  { intros L. assert (Ua g t (m t) = v) as E.
    { unfold m, least_point. fold (coverage_at g t v). rewrite Rmax_right; [now apply Ua_coverage_at|].
      apply (Ua_le g WF t _ _ T). now rewrite Ua_coverage_at. }
    split; [easy|]. split; [apply Lowest; lra|]. split; [easy|]. rewrite E. apply least_point_holds. }
  assert (forall p, attacked g X t p -> Ud g t (p t) <= Ud g t (m t) /\
            (Ud g t (m t) <= Ud g t (p t) -> below (n g) m p)) as Best.
  { intros p A. specialize (Level p A). destruct Tied as [E _]; [lra|].
    split; [apply (proj1 (Ud_le g WF t _ _ T)), (proj2 (Ua_le g WF t _ _ T)); lra|].
    intros L%(proj2 (Ud_le g WF t _ _ T))%(Ua_falls g WF t _ _ T).
    destruct A as (Xp & _ & Best). apply least_point_below; [easy|].
    intros i I. specialize (Best i I). lra. }
  split; [|split].
  - split; [intros [p A%Level]; lra | exists m; now apply Tied].
  - intros L. split; [now apply Tied|]. intros q [Le Below]%Best. split; [easy|].
    intros E. apply sum_le, Below. lra.
  - intros p [A Opt]. specialize (Level p A). destruct Tied as [_ Am]; [lra|].
    destruct (Opt m Am) as [Ge Sum], (Best p A) as [Le Below].
    apply below_same_sum; [auto | apply Sum; lra].
Qed.

End LeastPoint.

Theorem least_point_theorem_proved : least_point_theorem.
Proof.
  intros g WF. destruct (halfspace_form_proved g) as (H & U & E).
  apply (solved g _ 0 H); eauto using P_zero; [apply U|]. intros p M i I. now apply (P_bounds g).
Qed.

Theorem least_point_theorem_restricted_proved : least_point_theorem_restricted.
Proof.
  intros g H k WF D Point. apply (solved g _ _ (map (trimmed g k) H)); try easy.
  - now apply trimmed_normals.
  - intros p M%lemma_4_proved i I; auto. now apply (P_bounds g).
Qed.
