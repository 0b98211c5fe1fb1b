package io.ximax.model.criteria;

import io.ximax.Internal;
import io.ximax.model.InputException;
import io.ximax.model.document.Names;
import java.util.List;

/** The criteria that ximax offers. */
public final class Criteria {
  /** The test of NASA CR-2196, eq. 4.7. */
  public static final Criterion CLASSIC = new ClassicCriterion();

  /** The classic test with every estimate taken in the subsystems' own norms. */
  public static final Criterion WEIGHTED = new WeightedCriterion();

  /** PᵀH + HP ≺ 0 with H = diag(H_i). */
  public static final Criterion QUADRATIC = new QuadraticCriterion();

  /**
   * A full Lyapunov matrix that moves with ξ. It uses no G_i, and is run only where it is named.
   */
  public static final Criterion FULL = new FullCriterion();

  private static final List<Criterion> ALL = List.of(CLASSIC, WEIGHTED, QUADRATIC);
  private static final List<Criterion> CHOICES = List.of(CLASSIC, WEIGHTED, QUADRATIC, FULL);

  private Criteria() {}

  /** The names of every criterion, {@link #FULL} included. */
  public static List<String> choices() {
    return CHOICES.stream().map(Criterion::name).toList();
  }

  /** The criteria that are built from G_i, which are the default ones. */
  public static List<Criterion> all() {
    return ALL;
  }

  public static List<String> names() {
    return ALL.stream().map(Criterion::name).toList();
  }

  /**
   * The names of the criteria that are used where none is named. A model with uncertain parameters
   * gets {@link #FULL} too, and a loop that alone.
   */
  @Internal
  public static List<String> defaults(boolean uncertain, boolean loop) {
    return loop ? List.of(FULL.name()) : uncertain ? choices() : names();
  }

  /** Finds a criterion by its name, in any letter case. */
  public static Criterion named(String name) {
    for (Criterion criterion : CHOICES) {
      if (criterion.name().equalsIgnoreCase(name)) {
        return criterion;
      }
    }
    throw new InputException(Names.unknown("criterion", name, choices()));
  }
}
