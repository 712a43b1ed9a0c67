(* Two games with two targets and one resource. Figure 1's meets the premises of every statement,
   so none is vacuous. The other refutes Lemma 9 as printed. *)

From ExactSSG Require Export LatticeRounding.

Definition figure_1 := {|
  n := 2; a := 2; resources := [[[0%nat]; [1%nat]]];
  attacker := {| uncovered := pair (1 / 2) 1; covered := all 0 |};
  defender := {| uncovered := pair (- 1 / 2) (-1); covered := all 0 |} |}.

(** * Arithmetic in two dimensions *)

Ltac expand :=
  unfold Ua, Ud, utility, dot in *;
  cbn [n a attacker defender uncovered covered figure_1 lemma_9_witness normal offset] in *;
  unfold change, step, pair, all in *;
  cbn [sum Nat.eqb Nat.add INR] in *.
Ltac numbers := expand; lia || lra.
Ltac each_target := intros [|[|?]] ?; [| | exfalso; cbn in *; lia].

Lemma floor_is (z : Z) x : IZR z <= x < IZR z + 1 -> floor x = IZR z.
Proof.
  intros L. unfold floor, Int_part. rewrite <- (tech_up x (z + 1)); [f_equal; lia | |];
    rewrite plus_IZR; lra.
Qed.

Lemma root_half : / sqrt 2 * / sqrt 2 = 1 / 2 /\ 7071 / 10000 < / sqrt 2 < 7072 / 10000.
Proof.
  assert (0 < / sqrt 2) by (apply Rinv_0_lt_compat, sqrt_lt_R0; lra).
  assert (/ sqrt 2 * / sqrt 2 = 1 / 2) by (rewrite <- Rinv_mult, sqrt_sqrt; lra). nra.
Qed.

Section OneResource.
Variable g : game.
Hypothesis Two : n g = 2%nat.
Hypothesis One : resources g = [[[0%nat]; [1%nat]]].

Lemma pure_one_resource A : pure_strategy g A -> corner A 0%nat + corner A 1%nat <= 1.
Proof.
  unfold pure_strategy, corner, covers. rewrite One. intros F.
  inversion F as [|? D ? ? Own Rest]. inversion Rest. cbn [concat]. rewrite app_nil_r.
  destruct (existsb (Nat.eqb 0) D) eqn:E0, (existsb (Nat.eqb 1) D) eqn:E1; try lra. exfalso.
  apply existsb_exists in E0 as (i & I & <-%Nat.eqb_eq), E1 as (j & J & <-%Nat.eqb_eq).
  destruct Own as [->|(S & [<-|[<-|[]]] & Sub)]; [easy | |]; apply Sub in I, J; simpl in I, J; lia.
Qed.

Lemma P_one_resource p : P g p <-> 0 <= p 0%nat /\ 0 <= p 1%nat /\ p 0%nat + p 1%nat <= 1.
Proof.
  split.
  - intros M. split; [|split]; try (apply (P_bounds g); [easy | lia]).
    apply (mixture_induction g (fun p w => p 0%nat + p 1%nat <= w)); [| |exact M].
    + intros q E. rewrite !E by lia. numbers.
    + intros q w l A q' IH L S%pure_one_resource E. rewrite !E by lia. nra.
  - intros (? & ? & ?).
    exists [(p 0%nat, [[0%nat]]); (p 1%nat, [[1%nat]]); (1 - p 0%nat - p 1%nat, [[]])].
    split; [|split; [simpl; lra | rewrite Two; each_target; simpl; lra]].
    unfold pure_strategy. rewrite One.
    intros w A [[= <- <-]|[[= <- <-]|[[= <- <-]|[]]]]; (split; [lra|]); constructor; auto;
      right; eexists; (split; [|apply incl_refl]); simpl; auto.
Qed.

Lemma describes_one_resource : describes g one_resource.
Proof.
  destruct root_half. unfold describes. rewrite Two. split.
  - intros h [<-|[]]. split; [each_target|]; numbers.
  - intros p. rewrite P_one_resource. split.
    + intros (? & ? & ?). split; [each_target; numbers|]. intros h [<-|[]]. expand. nra.
    + intros [Pos S]. specialize (S _ (or_introl eq_refl)).
      pose proof (Pos 0%nat ltac:(lia)). pose proof (Pos 1%nat ltac:(lia)). expand. nra.
Qed.

(* With 1/gamma = steps, and steps/sqrt 2 strictly between z and z + 1. *)
Lemma Rk_one_resource steps z k p : gamma g = / steps -> 0 < steps ->
  IZR z < steps * / sqrt 2 < IZR z + 1 ->
  Rk g one_resource k p <-> INR k / steps <= p 0%nat /\ INR k / steps <= p 1%nat /\
                            (IZR z + 1) * (p 0%nat + p 1%nat) <= IZR z - INR k.
Proof.
  intros G Pos Z. unfold Rk. rewrite satisfies_map, Two.
  assert (0 < / steps) by now apply Rinv_0_lt_compat.
  assert (forall h, In h one_resource ->
    offset (trimmed g k h) <= dot 2 (normal (trimmed g k h)) p <->
    (IZR z + 1) * (p 0%nat + p 1%nat) <= IZR z - INR k) as Row.
  { intros h [<-|[]]. unfold trimmed, ceiling, Rdiv. expand. rewrite G, Rinv_inv.
    rewrite (floor_is z), (floor_is (- z - 1)); rewrite ?minus_IZR, ?opp_IZR; try lra. split; nra. }
  rewrite G. split.
  - intros [Floor S]. split; [|split]; try (apply Floor; lia).
    apply (Row _ (or_introl eq_refl)), S. now left.
  - intros (? & ? & ?). split; [each_target; easy|]. intros h I. now apply Row.
Qed.

End OneResource.

(** * Lemma 9 is false as printed *)

Theorem lemma_9_as_printed_is_false_proved : lemma_9_as_printed_is_false.
Proof.
  assert (gamma lemma_9_witness = / 1176) as G by (unfold gamma, two_to_the_L; expand; f_equal; lra).
  destruct root_half as [_ Root]. split; [|split; [|split]].
  - split; [numbers|]. split; [numbers|]. each_target; numbers.
  - intros U t Player. revert t. destruct Player as [->| ->]; each_target; expand;
      repeat split; try lra;
      (exists 1%Z, 1%Z; lra) || (exists (-1)%Z, 1%Z; lra) || (exists (-1)%Z, 7%Z; lra).
  - now apply describes_one_resource.
  - (* Just off the tie at (7 gamma, gamma). The ball's point below lies across that tie. *)
    set (p := pair (699 / 100 / 1176) (1 / 1176)). exists 0%nat, p. split; [|split].
    + apply (Rk_one_resource lemma_9_witness eq_refl 1176 831); unfold p; try easy; numbers.
    + split; [numbers|]. unfold p. each_target; numbers.
    + intros Ball. set (q := step lemma_9_witness 0 (margin lemma_9_witness) p) in *.
      destruct (Ball (fun i => q i + pair 35 (-247) i / 1000 / 1176)) as (_ & _ & Best).
      * rewrite G. numbers.
      * specialize (Best 1%nat ltac:(numbers)). unfold q, p, margin in Best. expand.
        replace (1 + 1) with 2 in Best by lra. rewrite G in Best. unfold Rdiv in Best.
        rewrite Rinv_mult in Best. lra.
Qed.

(** * Figure 1 *)

Lemma well_formed_1 : well_formed figure_1.
Proof. split; [numbers|]. split; [numbers|]. each_target; numbers. Qed.

Lemma normalised_1 : normalised figure_1.
Proof.
  intros U t Player. revert t. destruct Player as [->| ->]; each_target; expand; repeat split; try lra;
    (exists 1%Z, 1%Z; lra) || (exists (-1)%Z, 1%Z; lra) ||
    (exists 1%Z, 2%Z; lra) || (exists (-1)%Z, 2%Z; lra).
Qed.

Lemma describes_1 : describes figure_1 one_resource.
Proof. now apply describes_one_resource. Qed.

Lemma sizes_1 : two_to_the_L figure_1 = 16 /\ gamma figure_1 = / 96 /\ B figure_1 = 1024.
Proof. unfold B, gamma, two_to_the_L. expand. repeat split; try f_equal; lra. Qed.

Lemma Rk_1 k p : Rk figure_1 one_resource k p <->
  INR k / 96 <= p 0%nat /\ INR k / 96 <= p 1%nat /\ (67 + 1) * (p 0%nat + p 1%nat) <= 67 - INR k.
Proof. destruct root_half. apply Rk_one_resource; try lra; [easy | apply sizes_1]. Qed.

(* The paper's attacker: both targets are equally good for the defender, so the first wins ties. *)
Definition b_1 (p : vector) : nat :=
  if Rle_dec (Ua figure_1 1 (p 1%nat)) (Ua figure_1 0 (p 0%nat)) then 0%nat else 1%nat.

Lemma responds_1 : responds figure_1 b_1.
Proof. intros p. unfold b_1. destruct Rle_dec; (split; [numbers|]); each_target; lra. Qed.

Lemma order_1 p t : best_response figure_1 p t -> t <> b_1 p -> (b_1 p < t)%nat.
Proof.
  intros [T Best]. specialize (Best 1%nat ltac:(numbers)). revert t T Best. unfold b_1.
  each_target; destruct Rle_dec; lia || lra.
Qed.

Lemma ignores_1 : ignores_untied figure_1 b_1.
Proof. exact (fixed_order_ignores_untied_proved _ _ (fun t => t) responds_1 order_1). Qed.

Definition optimum_1 := pair (16 / 51) (67 / 102).

Lemma inside_1 : Rk figure_1 one_resource 1 optimum_1.
Proof. apply Rk_1. unfold optimum_1. numbers. Qed.

Lemma attacked_1 : attacked figure_1 (Rk figure_1 one_resource 1) 1 optimum_1.
Proof. split; [apply inside_1|]. split; [numbers|]. unfold optimum_1. each_target; numbers. Qed.

Lemma optimal_1 : conservative_optimum 2 (Rk figure_1 one_resource 1)
  (fun q => Ud figure_1 (b_1 q) (q (b_1 q))) optimum_1.
Proof.
  split; [apply inside_1|]. intros q Q%Rk_1. unfold b_1, optimum_1. do 2 destruct Rle_dec; numbers.
Qed.

Lemma optimal_in_region_1 : conservative_optimum 2 (attacked figure_1 (Rk figure_1 one_resource 1) 1)
  (fun q => Ud figure_1 1 (q 1%nat)) optimum_1.
Proof.
  split; [apply attacked_1|]. intros q (Q%Rk_1 & _ & Best).
  specialize (Best 0%nat ltac:(numbers)). unfold optimum_1. numbers.
Qed.

Lemma optimal_within_1 : optimal_within figure_1 one_resource 1 [0%nat; 1%nat] b_1 optimum_1.
Proof.
  assert (forall i, In i [0%nat; 1%nat] <-> (i < n figure_1)%nat) as All by (simpl; lia).
  split; [apply All|]. split; [|split].
  - intros p. destruct (responds_1 p) as [T Best]. split; [now apply All|]. intros i I%All. auto.
  - split; [apply inside_1|]. now intros i I%All.
  - intros q [Q _]. now apply optimal_1.
Qed.

Definition centre_1 t := if t =? 0 then pair (1 / 10) (7 / 10) else pair (3 / 10) (2 / 10).

Lemma ball_1 : forall t, (t < 2)%nat ->
  contains_ball 2 (attacked figure_1 (P figure_1) t) (centre_1 t) (/ two_to_the_L figure_1).
Proof.
  destruct sizes_1 as [-> _]. intros t T x X.
  pose proof (ball_coordinate 2 _ _ (/ 16) 0 ltac:(lra) X ltac:(lia)) as X0.
  pose proof (ball_coordinate 2 _ _ (/ 16) 1 ltac:(lra) X ltac:(lia)) as X1.
  clear X. unfold attacked. rewrite P_one_resource by easy. revert t T X0 X1. unfold centre_1.
  each_target; intros; (split; [numbers|]); (split; [easy|]); each_target; numbers.
Qed.

Lemma P_1 : P figure_1 optimum_1.
Proof. apply P_one_resource; try easy. unfold optimum_1. numbers. Qed.

Lemma stays_1 p : In (b_1 p) [0%nat; 1%nat].
Proof. unfold b_1. destruct Rle_dec; simpl; auto. Qed.

Lemma level_1 : (1 <= n figure_1)%nat.
Proof. numbers. Qed.

Local Hint Resolve level_1 well_formed_1 normalised_1 describes_1 responds_1 ignores_1 inside_1
  attacked_1 optimal_1 optimal_in_region_1 optimal_within_1 ball_1 P_1 order_1 : core.

(* [premises_of (theorem x y)] is the conjunction of all that the theorem asks of x and y. It is
   read off the theorem's own statement, so the examples cannot drift away from the statements. *)
Ltac premises statement :=
  lazymatch statement with
  | ?A -> ?rest => let others := premises rest in constr:(A /\ others)
  | _ => constr:(True)
  end.
Notation premises_of theorem :=
  ltac:(let statement := type of theorem in let all := premises statement in exact all) (only parsing).
Ltac each_premise := repeat match goal with |- _ /\ _ => split end; eauto using stays_1.

Example lemma_1_on_figure_1 : premises_of (lemma_1_proved figure_1 1%nat).
Proof. each_premise. Qed.

Example lemma_2_on_figure_1 : premises_of (lemma_2_proved figure_1 optimum_1 (all (1 / 4))).
Proof. each_premise; unfold optimum_1; each_target; numbers. Qed.

Example lemma_3_on_figure_1 : premises_of (lemma_3_proved 2%nat (P figure_1) 0).
Proof. each_premise; [lra | apply (P_polyhedron figure_1)]. Qed.

Example lemma_4_on_figure_1 : premises_of (lemma_4_proved figure_1 one_resource 1%nat optimum_1).
Proof. each_premise. Qed.

Example lemma_5_on_figure_1 :
  premises_of (lemma_5_proved figure_1 one_resource 1%nat optimum_1 (all (1 / 4))).
Proof. destruct sizes_1 as (_ & G & _). each_premise; unfold optimum_1; each_target; numbers. Qed.

Example lemma_6_on_figure_1 :
  premises_of (lemma_6_proved figure_1 one_resource 1%nat b_1 optimum_1).
Proof. each_premise. Qed.

Example fixed_order_ignores_untied_on_figure_1 :
  premises_of (fixed_order_ignores_untied_proved figure_1 b_1 (fun t => t)).
Proof. each_premise. Qed.

Example lemma_6_in_each_region_on_figure_1 :
  premises_of (lemma_6_in_each_region_proved figure_1 one_resource 1%nat 1%nat optimum_1).
Proof. each_premise. Qed.

Example lemma_7_on_figure_1 :
  premises_of (lemma_7_proved figure_1 one_resource 2%nat 0%nat (centre_1 0)).
Proof. each_premise. Qed.

Example lemma_8_stronger_on_figure_1 : premises_of (lemma_8_stronger_proved
  figure_1 one_resource 1%nat [0%nat; 1%nat] b_1 b_1 optimum_1 0%nat (centre_1 0)).
Proof. each_premise. Qed.

Example lemma_8_on_figure_1 : premises_of (lemma_8_proved
  figure_1 one_resource 1%nat [0%nat; 1%nat] b_1 b_1 optimum_1 optimum_1).
Proof. each_premise. intros q _. eexists. apply ball_1, responds_1. Qed.

Example lemma_9_corrected_on_figure_1 :
  premises_of (lemma_9_corrected_proved figure_1 one_resource 0%nat 1%nat optimum_1).
Proof. each_premise. Qed.

Example lemma_9_sharp_on_figure_1 : premises_of (lemma_9_sharp_proved
  figure_1 one_resource 0%nat 1%nat optimum_1 (margin figure_1 / 2)).
Proof. destruct (margin_facts _ well_formed_1). each_premise; lra. Qed.

Example algorithm_2_start_as_printed_is_false_on_figure_1 :
  premises_of (algorithm_2_start_as_printed_is_false_proved figure_1 one_resource 1%nat).
Proof. each_premise. Qed.

Example algorithm_2_start_corrected_on_figure_1 :
  premises_of (algorithm_2_start_corrected_proved figure_1 one_resource 1%nat (margin figure_1)).
Proof.
  destruct (margin_facts _ well_formed_1), sizes_1 as (_ & G & _). each_premise; try lra.
  unfold corner_of_Rn. rewrite G. split; [apply Rk_1; numbers|].
  split; [numbers|]. each_target; numbers.
Qed.

Example least_point_theorem_on_figure_1 : premises_of (least_point_theorem_proved figure_1).
Proof. each_premise. Qed.

Example least_point_theorem_restricted_on_figure_1 :
  premises_of (least_point_theorem_restricted_proved figure_1 one_resource 1%nat).
Proof. each_premise. Qed.

(* The second target loses the tie at the optimum: the case in which the printed algorithm fails. *)
Definition input_1 := pair (16 / 51) (67 / 102 - / 1024 ^ 6).

Example lemma_11_corrected_given_lemma_10_on_figure_1 :
  premises_of (lemma_11_corrected_given_lemma_10_proved
    figure_1 one_resource 1%nat b_1 1%nat optimum_1 input_1 optimum_1 optimum_1).
Proof.
  destruct sizes_1 as (_ & G & Base). unfold bisected. rewrite Base, G.
  assert (forall i, (i < 2)%nat -> fraction (1024 ^ 2) (optimum_1 i)) as Small.
  { unfold optimum_1. each_target; [exists 16%Z, 51%Z | exists 67%Z, 102%Z]; numbers. }
  each_premise.
  - apply Rk_1. unfold input_1. numbers.
  - unfold b_1, input_1. destruct Rle_dec; numbers.
  - unfold optimum_1, input_1. numbers.
  - each_target; [intros _ | easy]. exists (16 / 51 - / 1024 ^ 5).
    unfold b_1, optimum_1, input_1. do 2 destruct Rle_dec; expand; intuition (lia || lra).
  - intros i I _. apply near_fraction_is_least; auto; lra.
  - apply near_fraction_is_least; auto; unfold optimum_1, input_1; numbers.
Qed.
