(* Lemmas 1 to 3, and the half-space form of P (section 4.1). *)

From ExactSSG Require Export Vectors.

(** * Mixing pure strategies *)

(* The cone over P: the weights sum to w, and need not sum to 1. *)
Definition mixture g (p : vector) w := exists s,
  (forall w A, In (w, A) s -> 0 <= w /\ pure_strategy g A) /\
  probability s (fun _ => true) = w /\ same (n g) p (fun t => probability s (covers t)).
Definition corner A : vector := fun t => if covers t A then 1 else 0.

Lemma mixture_empty g p : same (n g) p (all 0) -> mixture g p 0.
Proof. now exists []. Qed.

Lemma mixture_add g p w l A q v : mixture g p w -> 0 <= l -> pure_strategy g A ->
  same (n g) q (fun i => p i + l * corner A i) -> v = w + l -> mixture g q v.
Proof.
  intros (s & V & W & C) L S E ->. exists ((l, A) :: s). split; [|split].
  - intros w' A' [[= <- <-]|?]; auto.
  - simpl. lra.
  - intros i I. rewrite (E i I), (C i I). unfold corner. simpl. destruct (covers i A); lra.
Qed.

Lemma mixture_induction g (Q : vector -> R -> Prop) :
  (forall p, same (n g) p (all 0) -> Q p 0) ->
  (forall p w l A q, Q p w -> 0 <= l -> pure_strategy g A ->
     same (n g) q (fun i => p i + l * corner A i) -> Q q (l + w)) ->
  forall p w, mixture g p w -> Q p w.
Proof.
  intros Base Step p w (s & V & <- & C). revert p C.
  induction s as [|[l A] s IH]; intros p C; [now apply Base|].
  destruct (V l A) as [L S]; [now left|].
  apply (Step (fun t => probability s (covers t)) _ l A); auto.
  - apply IH; [intros; apply V; now right | easy].
  - intros i I. rewrite (C i I). unfold corner. simpl. destruct (covers i A); lra.
Qed.

Lemma P_bounds g p i : P g p -> (i < n g)%nat -> 0 <= p i <= 1.
Proof.
  intros M I. apply (mixture_induction g (fun p w => 0 <= p i <= w)); [| |exact M].
  - intros q E. rewrite (E i I). unfold all. lra.
  - intros q w l A q' IH L _ E. rewrite (E i I). unfold corner. destruct (covers i A); lra.
Qed.

Lemma P_zero g : P g (all 0).
Proof.
  apply (mixture_add g (all 0) 0 1 (map (fun _ => []) (resources g))); try lra.
  - now apply mixture_empty.
  - unfold pure_strategy. induction (resources g); simpl; auto.
  - intros i _. unfold corner, covers, all. induction (resources g); simpl; [lra | easy].
Qed.

(** * Lemma 2: give up one target at a time, in a share of each pure strategy *)

Definition without t (A : list schedule) := map (filter (fun i => negb (i =? t))) A.

Lemma pure_without g t A : pure_strategy g A -> pure_strategy g (without t A).
Proof.
  unfold pure_strategy. induction 1 as [|own D rest A [->|(S & I & Sub)]]; simpl; auto.
  constructor; auto. right. exists S. split; [easy|]. intros i [? _]%filter_In. auto.
Qed.

Lemma corner_without t A i : corner (without t A) i = change (corner A) t 0 i.
Proof.
  unfold change, corner, covers, without. rewrite concat_filter_map.
  induction (concat A) as [|j l IH]; simpl; [now destruct (i =? t)|].
  destruct (Nat.eqb_spec j t); simpl;
    destruct (Nat.eqb_spec i j), (Nat.eqb_spec i t); simpl; auto; congruence.
Qed.

Lemma scale_one_target g t c : 0 <= c <= 1 -> forall p w, mixture g p w ->
  forall q, same (n g) q (change p t (c * p t)) -> (t < n g)%nat -> mixture g q w.
Proof.
  intros C p w M. pattern p, w. revert p w M. apply mixture_induction.
  - intros p Z q E T. apply mixture_empty. intros i I. rewrite (E i I).
    changed i t; rewrite Z by easy; unfold all; lra.
  - intros p w l A p' IH L S E q E' T.
    apply (mixture_add g (fun i => change p t (c * p t) i + l * c * corner A i) (w + l * c)
             (l * (1 - c)) (without t A)); try nra.
    + apply (mixture_add g (change p t (c * p t)) w (l * c) A); try easy; [now apply IH | nra].
    + now apply pure_without.
    + intros i I. rewrite (E' i I), corner_without. changed i t; rewrite E by easy; lra.
Qed.

Lemma P_same g p q : P g p -> same (n g) q p -> P g q.
Proof. intros (s & V & W & C) E. exists s. split; [|split]; auto. intros i I. now rewrite E, C. Qed.

Theorem lemma_2_proved : lemma_2.
Proof.
  intros g p q M Z L. set (mix j := fun i => if i <? j then q i else p i).
  assert (forall j, (j <= n g)%nat -> P g (mix j)) as All.
  { induction j as [|j IH]; intros J; [exact M|].
    assert (exists c, 0 <= c <= 1 /\ q j = c * p j) as (c & C & Q).
    { specialize (Z j J). specialize (L j J). unfold all in Z.
      destruct (Req_dec (p j) 0); [exists 0; lra|]. exists (q j / p j).
      assert (q j = q j / p j * p j) by now field. nra. }
    apply (scale_one_target g j c C (mix j)); [apply IH; lia | | easy].
    intros i _. changed i j; unfold mix.
    - destruct (Nat.ltb_spec j (S j)), (Nat.ltb_spec j j); easy || lia.
    - destruct (Nat.ltb_spec i (S j)), (Nat.ltb_spec i j); easy || lia. }
  apply (P_same g (mix (n g))); [auto|]. intros i I. unfold mix.
  destruct (Nat.ltb_spec i (n g)); easy || lia.
Qed.

(** * Lemma 1, by the double description method: add one pure strategy at a time *)

Definition slack n h p w := dot n (normal h) p - offset h * w.
Definition combine c h d k :=
  {| normal := fun i => c * normal h i + d * normal k i; offset := c * offset h + d * offset k |}.

Lemma slack_combine n c h d k p w :
  slack n (combine c h d k) p w = c * slack n h p w + d * slack n k p w.
Proof. unfold slack. simpl. rewrite dot_combine. lra. Qed.

Lemma slack_add n h p w l x q : same n q (fun i => p i + l * x i) ->
  slack n h q (l + w) = slack n h p w + l * slack n h x 1.
Proof.
  intros E. unfold slack, dot.
  rewrite (sum_linear n 1 l (fun i => normal h i * p i) (fun i => normal h i * x i)); [lra|].
  intros i I. rewrite (E i I). lra.
Qed.

(* The greatest of 0 and the lower bounds on l that f d >= l * s d gives, where s d < 0. *)
Lemma greatest_lower_bound {T} (f s : T -> R) (D : list T) : exists l, 0 <= l /\
  (forall d, In d D -> s d < 0 -> l * s d <= f d) /\
  (l = 0 \/ exists d, In d D /\ s d < 0 /\ f d = l * s d).
Proof.
  induction D as [|d D (l & L & Low & Tight)]; [exists 0; intuition (easy || lra)|].
  destruct (classic (s d < 0 /\ f d < l * s d)) as [[S F]|N].
  - assert (f d = f d / s d * s d) as E by (field; lra).
    assert (l < f d / s d) by nra. exists (f d / s d). split; [lra|]. split.
    + intros e [<-|I] Se; [lra|]. specialize (Low e I Se). nra.
    + right. exists d. simpl. auto.
  - exists l. split; [easy|]. split; [intros e [<-|I] Se; [lra | auto]|].
    destruct Tight as [?|(e & ? & ?)]; [auto|]. right. exists e. simpl. auto.
Qed.

Lemma halfspaces_of_origin g : exists H,
  forall p w, (forall h, In h H -> 0 <= slack (n g) h p w) -> mixture g p w.
Proof.
  set (axes c := map (fun i => {| normal := unit i c; offset := 0 |}) (seq 0 (n g))).
  set (weight c := {| normal := all 0; offset := c |}).
  exists (weight 1 :: weight (-1) :: axes 1 ++ axes (-1)). intros p w S.
  assert (w = 0) as ->.
  { pose proof (S (weight 1) (or_introl eq_refl)) as U.
    pose proof (S (weight (-1)) (or_intror (or_introl eq_refl))) as V.
    unfold slack, dot in U, V. rewrite sum_zero in U, V by (intros i _; simpl; unfold all; lra).
    simpl in U, V. lra. }
  apply mixture_empty. intros i I.
  assert (forall c, c = 1 \/ c = -1 -> 0 <= c * p i - 0 * 0) as Both.
  { intros c C. rewrite <- (dot_unit (n g)) by easy. apply (S {| normal := unit i c; offset := 0 |}).
    do 2 right. apply in_or_app. destruct C as [->| ->]; [left | right];
      apply in_map_iff; exists i; (split; [easy | apply in_seq; lia]). }
  pose proof (Both 1). pose proof (Both (-1)). unfold all. lra.
Qed.

Lemma double_description g L : (forall A, In A L -> pure_strategy g A) -> exists H,
  (forall A h, In A L -> In h H -> 0 <= slack (n g) h (corner A) 1) /\
  forall p w, (forall h, In h H -> 0 <= slack (n g) h p w) -> mixture g p w.
Proof.
  induction L as [|A L IH]; intros Pure.
  { destruct (halfspaces_of_origin g) as [H ?]. now exists H. }
  destruct IH as (H & Valid & Complete); [intros; apply Pure; now right|].
  set (s h := slack (n g) h (corner A) 1).
  set (kept := filter (fun h => if Rle_dec 0 (s h) then true else false) H).
  set (cut := filter (fun h => if Rlt_dec (s h) 0 then true else false) H).
  assert (forall h, In h kept <-> In h H /\ 0 <= s h) as Kept.
  { intros h. unfold kept. rewrite filter_In. destruct Rle_dec; intuition easy. }
  assert (forall h, In h cut <-> In h H /\ s h < 0) as Cut.
  { intros h. unfold cut. rewrite filter_In. destruct Rlt_dec; intuition easy. }
  exists (kept ++ map (fun '(c, d) => combine (s c) d (- s d) c) (list_prod kept cut)). split.
  - intros A' h I [[Ih Sh]%Kept|([c d] & <- & [[Ic Sc]%Kept [Id Sd]%Cut]%in_prod_iff)%in_map_iff]%in_app_or.
    + destruct I as [<-|I]; auto.
    + rewrite slack_combine. destruct I as [<-|I]; [fold (s c) (s d); lra|].
      pose proof (Valid A' c I Ic). pose proof (Valid A' d I Id). nra.
  - intros p w S. set (f h := slack (n g) h p w).
    destruct (greatest_lower_bound f s H) as (l & Pos & Low & Tight).
    set (rest := fun i => p i + - l * corner A i).
    apply (mixture_add g rest (- l + w) l A); [| easy | apply Pure; now left | | lra].
    2: { intros i _. unfold rest. lra. }
    apply Complete. intros c Ic. rewrite (slack_add _ c p w (- l) (corner A)) by easy.
    fold (f c) (s c). destruct (Rlt_le_dec (s c) 0) as [Sc|Sc]; [specialize (Low c Ic Sc); lra|].
    destruct Tight as [->|(d & Id & Sd & Fd)].
    + enough (0 <= f c) by lra. apply S, in_or_app. left. now apply Kept.
    + enough (0 <= s c * f d + - s d * f c) by (rewrite Fd in *; nra).
      unfold f. rewrite <- slack_combine. apply S, in_or_app. right. apply in_map_iff.
      exists (c, d). split; [easy|]. apply in_prod; [now apply Kept | now apply Cut].
Qed.

Lemma finitely_many_corners m : forall Q : list schedule -> Prop, exists L,
  (forall A, In A L -> Q A) /\ forall A, Q A -> exists A', In A' L /\ same m (corner A) (corner A').
Proof.
  induction m as [|m IH]; intros Q.
  - destruct (classic (exists A, Q A)) as [[A QA]|N].
    + exists [A]. split; [now intros ? [<-|[]]|]. intros. exists A. split; [now left | easy].
    + exists []. split; [easy|]. intros A QA. destruct N. eauto.
  - destruct (IH (fun A => Q A /\ covers m A = true)) as (L1 & In1 & All1).
    destruct (IH (fun A => Q A /\ covers m A = false)) as (L0 & In0 & All0).
    exists (L1 ++ L0). split; [intros A [I|I]%in_app_or; [now apply In1 | now apply In0]|].
    intros A QA. assert (exists A', In A' (L1 ++ L0) /\ same m (corner A) (corner A') /\
                           covers m A' = covers m A) as (A' & I & E & C).
    { destruct (covers m A) eqn:C;
        [destruct (All1 A) as (A' & I & E) | destruct (All0 A) as (A' & I & E)]; auto;
        exists A'; rewrite in_app_iff; [apply In1 in I as ? | apply In0 in I as ?]; tauto. }
    exists A'. split; [easy|]. intros i Ii.
    destruct (Nat.eq_dec i m) as [->|?]; [unfold corner; now rewrite C | apply E; lia].
Qed.

Lemma P_polyhedron g : polyhedron (n g) (P g).
Proof.
  destruct (finitely_many_corners (n g) (pure_strategy g)) as (L & Pure & All).
  destruct (double_description g L Pure) as (H & Valid & Complete). exists H. intros p. split.
  - intros M h I. enough (0 <= slack (n g) h p 1) by (unfold slack in *; lra).
    apply (mixture_induction g (fun p w => 0 <= slack (n g) h p w)); [| |exact M].
    + intros q Z. unfold slack, dot. rewrite sum_zero; [lra|].
      intros i Ii. rewrite (Z i Ii). unfold all. lra.
    + intros q w l A q' IH Pos S E. destruct (All A S) as (A' & I' & E').
      rewrite (slack_add _ h q w l (corner A')); [specialize (Valid A' h I' I); nra|].
      intros i Ii. now rewrite E, E'.
  - intros S. apply Complete. intros h I. specialize (S h I). unfold slack. lra.
Qed.

Theorem lemma_1_proved : lemma_1.
Proof.
  intros g t T. destruct (P_polyhedron g) as [H E].
  set (u := uncovered (attacker g)). set (slope i := covered (attacker g) i - u i).
  set (prefers i := {| normal := fun j => slope t * unit t 1 j + - slope i * unit i 1 j;
                       offset := u i - u t |}).
  assert (forall p i, (i < n g)%nat ->
    Ua g i (p i) <= Ua g t (p t) <-> offset (prefers i) <= dot (n g) (normal (prefers i)) p) as Row.
  { intros p i I. simpl. rewrite dot_combine, !dot_unit by easy. unfold Ua, utility, slope, u. lra. }
  exists (H ++ map prefers (seq 0 (n g))). intros p. rewrite satisfies_app, satisfies_map, <- E.
  split; intros [M Best]; (split; [easy|]).
  - intros i I%in_seq. apply Row, Best; lia.
  - split; [easy|]. intros i I. apply Row, Best, in_seq; lia.
Qed.

(** * Lemma 3: set each normal's positive coordinates to 0, and scale it to length 1 *)

Definition closed_down n (A : vector -> Prop) eps :=
  forall p, A p -> below n (all eps) p /\ forall q, below n (all eps) q -> below n q p -> A q.
Definition upper_halfspace n eps h :=
  below n (normal h) (all 0) /\ dot n (normal h) (normal h) = 1 /\ offset h <= - eps.

Lemma unit_normal n eps h : 0 <= eps ->
  below n (normal h) (all 0) -> offset h <= dot n (normal h) (all eps) ->
  exists H, (forall k, In k H -> upper_halfspace n eps k) /\
            forall p, satisfies n H p <-> offset h <= dot n (normal h) p.
Proof.
  destruct h as [h b]. simpl. intros Eps Neg Floor.
  assert (forall x i, (i < n)%nat -> x i * x i <= dot n x x) as Term.
  { intros x i I. apply (term_le_sum n (fun i => x i * x i)); auto. intros j _. unfold all. nra. }
  destruct (Rle_lt_dec (dot n h h) 0) as [Zero|Pos].
  - assert (forall p, dot n h p = 0) as Z.
    { intros p. apply sum_zero. intros i I. specialize (Term h i I).
      replace (h i) with 0 by nra. unfold all. lra. }
    exists []. split; [easy|]. intros p. rewrite Z in *. easy.
  - set (c := / sqrt (dot n h h)). pose proof (sqrt_lt_R0 _ Pos).
    assert (0 < c) by now apply Rinv_0_lt_compat. set (k := fun i => c * h i).
    assert (forall p, dot n k p = c * dot n h p) as Scale.
    { intros p. apply sum_scale. intros i _. unfold k. lra. }
    assert (dot n k k = 1) as One.
    { transitivity (c * c * dot n h h); [apply sum_scale; intros i _; unfold k; lra|].
      rewrite <- (sqrt_sqrt (dot n h h)) at 1 by lra. unfold c. field. lra. }
    assert (below n k (all 0)) as NegK by (intros i I; specialize (Neg i I); unfold k, all in *; nra).
    exists [{| normal := k; offset := c * b |}]. split.
    + intros ? [<-|[]]. split; [easy|]. split; [easy|]. simpl.
      enough (dot n k (all eps) <= - eps * dot n k k + 0 * dot n k k) as E
        by (rewrite One, Scale in E; nra).
      apply sum_bound. intros i I. specialize (Term k i I). specialize (NegK i I). unfold all in *.
      assert (-1 <= k i) by nra. assert (k i + k i * k i <= 0) by nra. nra.
    + intros p. split.
      * intros S. specialize (S _ (or_introl eq_refl)). simpl in S. rewrite Scale in S. nra.
      * intros S ? [<-|[]]. simpl. rewrite Scale. nra.
Qed.

Lemma upper_form_of_one n A eps h : 0 <= eps -> closed_down n A eps -> (exists p, A p) ->
  (forall p, A p -> offset h <= dot n (normal h) p) ->
  exists H, (forall k, In k H -> upper_halfspace n eps k) /\ (forall p, A p -> satisfies n H p) /\
            forall p, below n (all eps) p -> satisfies n H p -> offset h <= dot n (normal h) p.
Proof.
  intros Eps Down [p0 A0] Valid.
  set (lower (p : vector) := fun i => if Rle_dec (normal h i) 0 then p i else eps).
  set (k := fun i => if Rle_dec (normal h i) 0 then normal h i else 0).
  set (rest := sum n (fun i => (normal h i - k i) * eps)).
  assert (forall p, dot n (normal h) (lower p) = 1 * dot n k p + 1 * rest) as Split.
  { intros p. apply sum_linear. intros i _. unfold lower, k. destruct Rle_dec; lra. }
  assert (forall p, A p -> offset h - rest <= dot n k p) as ValidK.
  { intros p Ap. destruct (Down p Ap) as [Floor Lower].
    enough (A (lower p)) as L by (apply Valid in L; rewrite Split in L; lra).
    apply Lower; intros i I; specialize (Floor i I); unfold lower, all in *; destruct Rle_dec; lra. }
  destruct (unit_normal n eps {| normal := k; offset := offset h - rest |}) as (H & Upper & E); auto.
  - intros i _. simpl. unfold k, all. destruct Rle_dec; lra.
  - apply ValidK. destruct (Down p0 A0) as [Floor Lower]. apply Lower; [intros i _; lra | easy].
  - exists H. split; [easy|]. split; [intros p Ap; now apply E, ValidK|].
    intros p Floor S%(proj1 (E p)). apply Rle_trans with (dot n (normal h) (lower p)).
    + rewrite Split. simpl in *. lra.
    + apply sum_le. intros i I. specialize (Floor i I). unfold lower, all in *. destruct Rle_dec; nra.
Qed.

Lemma upper_form n A eps : 0 <= eps -> polyhedron n A -> (exists p, A p) -> closed_down n A eps ->
  exists H, (forall h, In h H -> upper_halfspace n eps h) /\
            forall p, A p <-> below n (all eps) p /\ satisfies n H p.
Proof.
  intros Eps [H0 E] Point Down.
  assert (forall K, incl K H0 -> exists H,
    (forall k, In k H -> upper_halfspace n eps k) /\ (forall p, A p -> satisfies n H p) /\
    forall p, below n (all eps) p -> satisfies n H p -> satisfies n K p) as Each.
  { induction K as [|h K IH]; [now exists []|]. intros [Ih IK]%incl_cons_inv.
    destruct (IH IK) as (H1 & U1 & V1 & C1).
    destruct (upper_form_of_one n A eps h) as (H2 & U2 & V2 & C2); auto; [intros p S%E; auto|].
    exists (H1 ++ H2). split; [intros k [?|?]%in_app_or; auto|]. split.
    - intros p Ap. apply satisfies_app. auto.
    - intros p Floor [S1 S2]%satisfies_app k [<-|I]; [auto | now apply C1]. }
  destruct (Each H0 (incl_refl H0)) as (H & U & V & C). exists H. split; [easy|]. intros p. split.
  - intros Ap. split; [now apply Down | auto].
  - intros [Floor S]. apply E. auto.
Qed.

Lemma satisfies_lower n H p q : (forall h, In h H -> below n (normal h) (all 0)) ->
  satisfies n H p -> below n q p -> satisfies n H q.
Proof. intros Neg S L h I. eapply Rle_trans; [now apply S | apply dot_antitone; auto]. Qed.

Theorem lemma_3_proved : lemma_3.
Proof.
  intros n A eps Eps Poly Point. split.
  - intros Down. destruct (upper_form n A eps) as (H & U & E); auto.
    exists H. split; [|easy]. intros h (? & ? & ?)%U. easy.
  - intros (H & U & E) p [Floor S]%E. split; [easy|]. intros q Fq L. apply E. split; [easy|].
    apply (satisfies_lower n H p); auto. apply U.
Qed.

Lemma P_closed_down g : closed_down (n g) (P g) 0.
Proof.
  intros p M. split; [intros i I; now apply (P_bounds g)|]. intros q. now apply lemma_2_proved.
Qed.

Theorem halfspace_form_proved : halfspace_form.
Proof.
  intros g. destruct (upper_form (n g) (P g) 0) as (H & U & E);
    eauto using P_polyhedron, P_zero, P_closed_down, Rle_refl.
  exists H. split; [|easy]. intros h (? & ? & ?)%U. intuition lra.
Qed.
