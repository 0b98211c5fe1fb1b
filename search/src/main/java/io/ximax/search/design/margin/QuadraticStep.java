package io.ximax.search.design.margin;

import io.ximax.lmi.SdpSolution;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.lyapunov.BlockPencil;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Interaction;

/** The quadratic test at the present margin, linearized in W and the gains together. */
final class QuadraticStep {
  /** The products of the two changes are dropped, so W may change only by this share. */
  private static final double RADIUS = 0.5;

  private static final double RELATIVE_GAP = 0.01;
  private static final double ABSOLUTE_GAP = 1e-8;

  private QuadraticStep() {}

  /**
   * Takes functions near the best, whose G is far enough from singular to be a reference, and the
   * values of ξ that count.
   */
  static double[] of(
      LyapunovFunctions reference,
      Split split,
      double[] points,
      Nudges nudges,
      double[] least,
      double[] most) {
    QuadraticFrame frame =
        new QuadraticFrame(reference.pencil(SubsystemFunction::normalized), split.isCoarse());
    QuadraticLmi lmi = new QuadraticLmi(frame, split, points);
    GainMoves moves = new GainMoves(lmi.problem(), nudges, least, most);
    BlockPencil present = pencil(reference, reference.system());
    for (Nudges.Nudge nudge : nudges.all()) {
      BlockPencil moved = pencil(reference, nudge.system());
      lmi.addMoves(
          moves,
          nudge.movers(),
          frame.combined(moved.a().plus(-1, present.a())),
          frame.combined(moved.e().plus(-1, present.e())));
    }
    lmi.confine(RADIUS);
    SdpSolution solution = lmi.problem().solve(RELATIVE_GAP, ABSOLUTE_GAP);
    double slope = -lmi.slope(solution) * points[points.length - 1];
    return moves.of(
        solution,
        solution.objective() <= 0
            ? 0
            : slope > 0 ? StrictMath.log1p(solution.objective() / slope) : 1);
  }

  private static BlockPencil pencil(LyapunovFunctions coordinates, CoupledSystem system) {
    Interaction interaction = coordinates.normalizedInteraction(system);
    return BlockPencil.of(
        system.time(),
        interaction.blockE(),
        interaction.blockA(coordinates.normalizedSubsystems(system)));
  }
}
