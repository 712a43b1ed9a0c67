(* What is proved, for every game, of Blum, Haghtalab and Procaccia, "Learning Optimal Commitment
   to Overcome Insecurity" (NIPS 2014). This is the only file that a reader has to trust: Coq
   checks that the others prove each statement of Part 2.

   Reading Coq:  f x y  is f(x, y).   A -> B -> C  is "if A and B, then C".   /\  is "and",
   \/  is "or",  ~  is "not",  <>  is "differs from".   In x l  is "x is in the list l".
   R is the real numbers, and INR k is the natural number k as a real.  %nat marks a formula
   about natural numbers. A set is written as its membership test, so  A p  is "p is in A". *)

From Coq Require Export Reals List.
Export ListNotations.
Open Scope R_scope.

(** * Part 1. Definitions *)

(** ** Vectors. Coordinates are numbered 0 ... n-1, and later ones play no part. *)

Definition vector := nat -> R.
Fixpoint sum (n : nat) (x : vector) : R := match n with O => 0 | S m => sum m x + x m end.
Definition dot n (h p : vector) := sum n (fun i => h i * p i).
Definition all (x : R) : vector := fun _ => x.
Definition change (p : vector) i x : vector := fun j => if j =? i then x else p j.
Definition below n (q p : vector) := forall i, (i < n)%nat -> q i <= p i.
Definition same n (q p : vector) := forall i, (i < n)%nat -> q i = p i.

(* A contains the closed Euclidean ball of radius r around c. *)
Definition contains_ball n (A : vector -> Prop) (c : vector) r :=
  forall x, sum n (fun i => (x i - c i) ^ 2) <= r ^ 2 -> A x.

(* The paper's (h, b), which stands for h.p >= b. *)
Record halfspace := { normal : vector; offset : R }.
Definition satisfies n (H : list halfspace) p := forall h, In h H -> offset h <= dot n (normal h) p.
Definition polyhedron n (A : vector -> Prop) := exists H, forall p, A p <-> satisfies n H p.

(* p maximises [value] over A, and no other maximiser has a smaller sum. *)
Definition conservative_optimum n (A : vector -> Prop) (value : vector -> R) p :=
  A p /\ forall q, A q -> value q <= value p /\ (value q = value p -> sum n p <= sum n q).

Definition floor x := IZR (Int_part x).
Definition ceiling x := - floor (- x).
(* x is a rational whose denominator is at most D. *)
Definition fraction D x := exists u v : Z, 0 < IZR v <= D /\ x = IZR u / IZR v.

(** ** Games (section 2) *)

Definition schedule := list nat.
Record payoffs := { uncovered : vector; covered : vector }.
Record game := {
  n : nat;                           (* the number of targets *)
  a : nat;                           (* the bound on denominators *)
  resources : list (list schedule);  (* for each resource, its schedules *)
  attacker : payoffs;
  defender : payoffs }.

Definition utility (U : payoffs) t x := uncovered U t + (covered U t - uncovered U t) * x.
Definition Ua g := utility (attacker g).
Definition Ud g := utility (defender g).

Definition well_formed g := (1 <= n g)%nat /\ (1 <= a g)%nat /\ forall t, (t < n g)%nat ->
  covered (attacker g) t < uncovered (attacker g) t /\
  uncovered (defender g) t < covered (defender g) t.

(* The paper's scale. Only Algorithm 1 needs it: the other lemmas hold for real payoffs. *)
Definition normalised g := forall U t, U = attacker g \/ U = defender g -> (t < n g)%nat ->
  -1 <= uncovered U t <= 1 /\ -1 <= covered U t <= 1 /\
  fraction (INR (a g)) (uncovered U t) /\ fraction (INR (a g)) (covered U t - uncovered U t).

(* A pure strategy gives each resource a subset of one of its schedules, or nothing. *)
Definition pure_strategy g (A : list schedule) :=
  Forall2 (fun own D => D = [] \/ exists S, In S own /\ incl D S) (resources g) A.
Definition covers t (A : list schedule) := existsb (Nat.eqb t) (concat A).

(* A strategy s is a list of pairs: a probability and a pure strategy. *)
Fixpoint probability (s : list (R * list schedule)) (event : list schedule -> bool) :=
  match s with [] => 0 | (w, A) :: rest => (if event A then w else 0) + probability rest event end.

(* P, the implementable coverage vectors. *)
Definition P g (p : vector) := exists s,
  (forall w A, In (w, A) s -> 0 <= w /\ pure_strategy g A) /\
  probability s (fun _ => true) = 1 /\ same (n g) p (fun t => probability s (covers t)).

(** ** The attacker *)

Definition best_response g (p : vector) t :=
  (t < n g)%nat /\ forall i, (i < n g)%nat -> Ua g i (p i) <= Ua g t (p t).
Definition only_best_response g (p : vector) t :=
  (t < n g)%nat /\ forall i, (i < n g)%nat -> i <> t -> Ua g i (p i) < Ua g t (p t).

(* The part of X where t is a best response, ties included. So P_t is [attacked g (P g) t]. *)
Definition attacked g (X : vector -> Prop) t p := X p /\ best_response g p t.

(* b gives a best response, and breaks ties in any way; bK does so among the targets of K. *)
Definition responds g (b : vector -> nat) := forall p, best_response g p (b p).
Definition responds_within g K (bK : vector -> nat) :=
  forall p, In (bK p) K /\ forall i, In i K -> Ua g i (p i) <= Ua g (bK p) (p (bK p)).

(* b does not change with the coverage of a target that is not tied, before or after. *)
Definition ignores_untied g (b : vector -> nat) := forall p i x, (i < n g)%nat ->
  Ua g i (p i) < Ua g (b p) (p (b p)) -> Ua g i x < Ua g (b p) (p (b p)) -> b (change p i x) = b p.

(** ** Restricted regions (section 4.2) *)

Definition two_to_the_L g := (INR (n g) * INR (a g)) ^ n g.
Definition gamma g := / ((INR (n g) + 1) * 2 * two_to_the_L g).
Definition B g := (2 * two_to_the_L g) ^ n g.  (* 2^(n(L+1)) *)

(* H is the paper's H_P, with normals of length 1. The facets of P are one such list. *)
Definition describes g H :=
  (forall h, In h H ->
     below (n g) (normal h) (all 0) /\ dot (n g) (normal h) (normal h) = 1 /\ offset h <= 0) /\
  forall p, P g p <-> below (n g) (all 0) p /\ satisfies (n g) H p.

(* Definition 1. R_t^k is [attacked g (Rk g H k) t]. *)
Definition trimmed g k h := {|
  normal := fun i => gamma g * floor (normal h i / gamma g);
  offset := gamma g * ceiling (offset h / gamma g) + INR k * gamma g |}.
Definition Rk g H k p :=
  below (n g) (all (INR k * gamma g)) p /\ satisfies (n g) (map (trimmed g k) H) p.

(* Lemma 9's point q, when [raise] is [margin g]. *)
Definition margin g := gamma g / (4 * sqrt (INR (n g))).
Definition step g t raise (p : vector) : vector :=
  fun i => if i =? t then p i - gamma g / 2 else p i + raise.

(** * Part 2. Statements *)

Definition lemma_1 : Prop := forall g t,
  (t < n g)%nat -> polyhedron (n g) (attacked g (P g) t).

Definition lemma_2 : Prop := forall g p q,
  P g p -> below (n g) (all 0) q -> below (n g) q p -> P g q.

(* The paper asks that A have positive volume. It is enough that A has a point. *)
Definition lemma_3 : Prop := forall n A eps,
  0 <= eps -> polyhedron n A -> (exists p, A p) ->
  ((forall p, A p -> below n (all eps) p /\ forall q, below n (all eps) q -> below n q p -> A q)
   <->
   exists H, (forall h, In h H -> below n (normal h) (all 0) /\ offset h <= - eps) /\
             forall p, A p <-> below n (all eps) p /\ satisfies n H p).

(* The sentence after Lemma 3. So every game meets the premise [describes g H] below. *)
Definition halfspace_form : Prop := forall g, exists H, describes g H.

Definition lemma_4 : Prop := forall g H k p,
  well_formed g -> describes g H -> Rk g H k p -> P g p.

Definition lemma_5 : Prop := forall g H k p q,
  well_formed g -> describes g H ->
  Rk g H k p -> below (n g) (all (INR k * gamma g)) q -> below (n g) q p -> Rk g H k q.

Definition untied_at_floor g k p :=
  forall i, (i < n g)%nat -> ~ best_response g p i -> p i = INR k * gamma g.

(* As printed, for the optimum of R^k. *)
Definition lemma_6 : Prop := forall g H k b p,
  well_formed g -> describes g H -> responds g b -> ignores_untied g b ->
  conservative_optimum (n g) (Rk g H k) (fun q => Ud g (b q) (q (b q))) p ->
  untied_at_floor g k p.

(* The paper breaks ties by a fixed order of the targets, so its b meets Lemma 6's premise. *)
Definition fixed_order_ignores_untied : Prop := forall g b (rank : nat -> nat),
  responds g b -> (forall p t, best_response g p t -> t <> b p -> (rank (b p) < rank t)%nat) ->
  ignores_untied g b.

(* The same for the optimum of each R_t^k, which needs no rule for ties. *)
Definition lemma_6_in_each_region : Prop := forall g H k t p,
  well_formed g -> describes g H ->
  conservative_optimum (n g) (attacked g (Rk g H k) t) (fun q => Ud g t (q t)) p ->
  untied_at_floor g k p.

(* The ball's centre is in R_t^k, however ties are broken. *)
Definition lemma_7 : Prop := forall g H k t c,
  well_formed g -> describes g H -> (k <= n g)%nat ->
  contains_ball (n g) (attacked g (P g) t) c (/ two_to_the_L g) ->
  Rk g H k c /\ only_best_response g c t.

(* Lemma 8's p: it has k.gamma outside K, and is optimal against an attacker who keeps to K. *)
Definition optimal_within g H k K (bK : vector -> nat) p :=
  let allowed q := Rk g H k q /\ forall i, (i < n g)%nat -> ~ In i K -> q i = INR k * gamma g in
  (forall i, In i K -> (i < n g)%nat) /\ responds_within g K bK /\ allowed p /\
  forall q, allowed q -> Ud g (bK q) (q (bK q)) <= Ud g (bK p) (p (bK p)).

(* Stronger than printed: K holds every target whose region holds a ball, under any tie rule. *)
Definition lemma_8_stronger : Prop := forall g H k K b bK p t c,
  well_formed g -> describes g H -> (k <= n g)%nat -> responds g b ->
  optimal_within g H k K bK p -> In (b p) K ->
  contains_ball (n g) (attacked g (P g) t) c (/ two_to_the_L g) -> In t K.

(* As printed, except that p_star may be any point of P: it need not be optimal. *)
Definition lemma_8 : Prop := forall g H k K b bK p p_star,
  well_formed g -> describes g H -> (k <= n g)%nat -> responds g b ->
  (forall q, P g q -> exists c, contains_ball (n g) (attacked g (P g) (b q)) c (/ two_to_the_L g)) ->
  optimal_within g H k K bK p -> In (b p) K -> P g p_star -> In (b p_star) K.

(* The paper's k is k + 1 here. Raising the others by any r up to gamma/(4 sqrt n) leaves a distance
   of r, however ties are broken. A learner needs that, since it must ask about rational points. *)
Definition lemma_9_sharp : Prop := forall g H k t p r,
  well_formed g -> describes g H -> attacked g (Rk g H (k + 1)) t p -> 0 < r <= margin g ->
  contains_ball (n g) (fun x => Rk g H k x /\ only_best_response g x t) (step g t r p) r.

(* From four targets on, the smaller of the two distances is the printed one. *)
Definition lemma_9_corrected : Prop := forall g H k t p,
  well_formed g -> describes g H -> attacked g (Rk g H (k + 1)) t p ->
  contains_ball (n g) (attacked g (Rk g H k) t) (step g t (margin g) p)
    (Rmin (margin g) (gamma g / (2 * INR (n g)))).

(* The game `lemma-9-witness`, and p0 + p1 <= 1, the one facet of its P besides p >= 0. *)
Definition pair x y : vector := fun i => if i =? 0 then x else y.
Definition lemma_9_witness := {|
  n := 2; a := 7; resources := [[[0%nat]; [1%nat]]];
  attacker := {| uncovered := all 1; covered := pair (6 / 7) 0 |};
  defender := {| uncovered := all (-1); covered := all 0 |} |}.
Definition one_resource := [{| normal := all (- / sqrt 2); offset := - / sqrt 2 |}].

(* It meets all the paper's assumptions, and p is on no tie. *)
Definition lemma_9_as_printed_is_false : Prop :=
  let g := lemma_9_witness in let H := one_resource in
  well_formed g /\ normalised g /\ describes g H /\
  exists t p, Rk g H 1 p /\ only_best_response g p t /\
    ~ contains_ball (n g) (attacked g (Rk g H 0) t) (step g t (margin g) p)
        (gamma g / (2 * INR (n g))).

(** ** The least-point theorem, on which our solver rests. It is not in the paper. *)

Definition holds_attacker_to g (p : vector) v := forall i, (i < n g)%nat -> Ua g i (p i) <= v.
Definition least_point g least v : vector := fun i =>
  Rmax least ((uncovered (attacker g) i - v) / (uncovered (attacker g) i - covered (attacker g) i)).

(* In X, whose coverages are at least [least], there is a lowest level v to which the attacker can
   be held. A target can be attacked exactly when it pays v or more at coverage [least], and then
   the least point at v is the one conservative optimum of its region. *)
Definition solved_by_least_point g (X : vector -> Prop) least :=
  (forall v, (exists p, X p /\ holds_attacker_to g p v) <-> X (least_point g least v)) /\
  exists v, (forall w, X (least_point g least w) <-> v <= w) /\
    forall t, (t < n g)%nat ->
      ((exists p, attacked g X t p) <-> v <= Ua g t least) /\
      let optimum := conservative_optimum (n g) (attacked g X t) (fun q => Ud g t (q t)) in
      (v <= Ua g t least -> optimum (least_point g least v)) /\
      (forall p, optimum p -> same (n g) p (least_point g least v)).

Definition least_point_theorem : Prop := forall g,
  well_formed g -> solved_by_least_point g (P g) 0.

Definition least_point_theorem_restricted : Prop := forall g H k,
  well_formed g -> describes g H -> (exists p, Rk g H k p) ->
  solved_by_least_point g (Rk g H k) (INR k * gamma g).

(** ** Steps 3 and 4 of Algorithm 2: the first starting point *)

Definition corner_of_Rn g := all (INR (n g) * gamma g).

Definition algorithm_2_start_as_printed_is_false : Prop := forall g H t,
  well_formed g -> (t < n g)%nat -> ~ Rk g H (n g) (step g t (margin g) (corner_of_Rn g)).

Definition algorithm_2_start_corrected : Prop := forall g H t r,
  well_formed g -> describes g H -> attacked g (Rk g H (n g)) t (corner_of_Rn g) ->
  0 < r <= margin g ->
  contains_ball (n g) (attacked g (Rk g H (n g - 1)) t) (step g t r (corner_of_Rn g))
    (Rmin r (gamma g / (2 * INR (n g)))).

(** ** Algorithm 1, corrected *)

(* What step 1's binary search for the coverage of rival i knows when it stops at x. *)
Definition bisected g k (b : vector -> nat) (p : vector) t i x := exists low,
  INR k * gamma g <= low <= x /\ x <= p i /\ x - low <= / B g ^ 5 /\
  b (change p i x) = t /\ (low = INR k * gamma g \/ b (change p i low) <> t).
Definition least_fraction_from D x r :=
  fraction D r /\ x <= r /\ forall y, fraction D y -> x <= y -> r <= y.

(* Steps 1 to 3 give the optimum. At step 4, with p_t lowered, the attacker answers t under any
   tie rule, so step 5 moves nothing. The premise about denominators is Lemma 10, which is not
   proved here. The premise b p = t is missing in the paper. *)
Definition lemma_11_corrected_given_lemma_10 : Prop := forall g H k b t optimum p p' r,
  well_formed g -> normalised g -> describes g H -> responds g b -> ignores_untied g b ->
  conservative_optimum (n g) (attacked g (Rk g H k) t) (fun q => Ud g t (q t)) optimum ->
  (forall i, (i < n g)%nat -> fraction (B g ^ 2) (optimum i)) ->
  Rk g H k p -> b p = t -> Ud g t (optimum t) - Ud g t (p t) <= / B g ^ 6 ->
  (forall i, (i < n g)%nat -> i <> t -> bisected g k b p t i (p' i)) ->
  (forall i, (i < n g)%nat -> i <> t -> least_fraction_from (B g ^ 2) (p' i - / B g ^ 5) (r i)) ->
  least_fraction_from (B g ^ 2) (p t) (r t) ->
  same (n g) r optimum /\ r t < p t + / B g ^ 4 /\
  only_best_response g (change r t (r t - / B g ^ 6)) t.
