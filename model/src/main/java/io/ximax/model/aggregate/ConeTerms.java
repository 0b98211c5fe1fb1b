package io.ximax.model.aggregate;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Graph;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.Channel;
import io.ximax.model.system.Interaction;
import io.ximax.sparse.Squares;
import io.ximax.work.Once;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;

/** What the cones of an interaction add to the entries of its aggregate: eq. 3.15 of CR-2196. */
final class ConeTerms {
  /** What rounding may take from a product of two norms. */
  private static final double ROUNDING = 1e-13;

  /**
   * The share of a subsystem's rate that a multiplier takes where its cone's other end needs
   * nothing.
   */
  private static final double LITTLE = 1e-9;

  private final Interaction interaction;
  private final Graph graph;
  private final Blocks.Factors factors;

  /** The entries for each unit of ξ, where E is constant. */
  private final Supplier<double[]> constant = new Once<>(() -> slopes(0, UnaryOperator.identity()));

  ConeTerms(Interaction interaction, Blocks.Factors factors) {
    this.interaction = interaction;
    this.factors = factors;
    graph = interaction.delta().graph();
  }

  /** The same interaction with a block, if only of zeros, wherever a cone needs an entry. */
  static Interaction widened(Interaction interaction) {
    if (interaction.cones().isEmpty()) {
      return interaction;
    }
    Blocks delta = interaction.delta();
    BlockLayout reached =
        delta
            .layout()
            .with(
                Graph.of(
                    delta.graph().size(),
                    edges ->
                        interaction
                            .cones()
                            .forEach(
                                cone ->
                                    cone.into()
                                        .bySubsystem()
                                        .keySet()
                                        .forEach(
                                            i ->
                                                cone.from()
                                                    .bySubsystem()
                                                    .keySet()
                                                    .forEach(j -> edges.add(i, j))))));
    return new Interaction(
        delta.plus(1, Blocks.of(reached, new double[reached.length()])),
        interaction.e(),
        interaction.cones());
  }

  /** Adds them at a magnitude of ξ, rounded up or down. */
  double[] add(double[] entries, double xi, boolean up) {
    if (!interaction.cones().isEmpty()) {
      double[] slopes =
          interaction.e() == null ? constant.get() : slopes(xi, UnaryOperator.identity());
      Squares.addMultiple(
          entries, xi * (up ? 1 + ROUNDING : 1 - ROUNDING), slopes, 0, entries.length);
    }
    return entries;
  }

  /**
   * Adds bounds at the end of a step, which keep them below their chords. Takes the way that the
   * ‖F_i‖ can grow.
   */
  double[] addAtEnd(double[] entries, double xi, double width, UnaryOperator<double[]> growth) {
    if (interaction.e() == null) {
      return add(entries, xi + width, /* up= */ true);
    }
    Squares.addMultiple(
        entries, (xi + width) * (1 + ROUNDING), slopes(xi, growth), 0, entries.length);
    return entries;
  }

  private double[] slopes(double xi, UnaryOperator<double[]> growth) {
    double[] slopes = new double[graph.edgeCount()];
    for (Channel cone : interaction.conesAt(xi)) {
      double[] f = growth.apply(norms(cone.into().bySubsystem()));
      double[] c = norms(cone.from().bySubsystem());
      int row = 0;
      for (int i : cone.into().bySubsystem().keySet()) {
        int column = 0;
        for (int j : cone.from().bySubsystem().keySet()) {
          slopes[graph.find(i, j)] += cone.rate() * f[row] * c[column++] * factors.of(i, j);
        }
        row++;
      }
    }
    return slopes;
  }

  private static double[] norms(Map<Integer, DMatrixRMaj> blocks) {
    return blocks.values().stream().mapToDouble(Matrices::norm).toArray();
  }

  /**
   * The logarithm of each cone's τ = β cᵀv / fᵀu, with which the S-lemma loses nothing along v.
   * Takes the logarithms of positive vectors with a v < 0 and aᵀu < 0, and a itself.
   */
  double[] logMultipliers(double xi, double[] u, double[] v, double[] a) {
    List<Channel> cones = interaction.conesAt(xi);
    double[] logs = new double[cones.size()];
    for (int k = 0; k < logs.length; k++) {
      double bound = StrictMath.log(cones.get(k).rate() * xi);
      double seen = bound + logProduct(cones.get(k).from().bySubsystem(), v);
      double felt = logProduct(cones.get(k).into().bySubsystem(), u);
      double own =
          Double.isFinite(seen) ? seen : logOfLittle(cones.get(k).into().bySubsystem(), v, a);
      own -=
          Double.isFinite(felt)
              ? felt
              : logOfLittle(cones.get(k).from().bySubsystem(), u, a) - bound;
      logs[k] = Double.isFinite(own) ? own : 0;
    }
    return logs;
  }

  private static double logProduct(Map<Integer, DMatrixRMaj> blocks, double[] logs) {
    double top = blocks.keySet().stream().mapToDouble(i -> logs[i]).max().orElseThrow();
    return top
        + StrictMath.log(
            blocks.entrySet().stream()
                .mapToDouble(
                    own -> Matrices.norm(own.getValue()) * StrictMath.exp(logs[own.getKey()] - top))
                .sum());
  }

  private double logOfLittle(Map<Integer, DMatrixRMaj> blocks, double[] logs, double[] a) {
    return blocks.entrySet().stream()
        .mapToDouble(
            own ->
                logs[own.getKey()]
                    + StrictMath.log(
                        -LITTLE
                            * a[graph.find(own.getKey(), own.getKey())]
                            / Matrices.norm(own.getValue())))
        .min()
        .orElseThrow();
  }
}
