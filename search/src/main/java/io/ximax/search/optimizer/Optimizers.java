package io.ximax.search.optimizer;

import java.util.List;

/** The optimizers that need nothing but a fitness. */
public final class Optimizers {
  public static final Optimizer CMA_ES = new CmaEs();
  public static final Optimizer BOBYQA = new Bobyqa();
  public static final Optimizer NELDER_MEAD = new NelderMead();
  public static final Optimizer GENETIC = new Genetic();

  /** For a few variables and a costly fitness: a parallel survey, then simplex searches. */
  public static final Optimizer SURVEY = new Survey();

  private static final List<Optimizer> ALL = List.of(CMA_ES, BOBYQA, NELDER_MEAD, GENETIC);

  private Optimizers() {}

  /** The optimizers that users choose by name. */
  public static List<Optimizer> all() {
    return ALL;
  }
}
