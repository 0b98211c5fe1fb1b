package io.ximax.model.criteria;

import io.ximax.model.aggregate.Aggregate;
import io.ximax.model.certificate.CellInequality;
import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.certificate.RobustCheck;
import io.ximax.model.certificate.exact.CheckBudget;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.inequality.ClaimedCell;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.IrreducibleBlocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.Link;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The certificate of an aggregate criterion on a system with cones or links. The positive vectors
 * that give the weights give the multipliers too, so it needs no LMI.
 */
final class AggregateCells {
  private static final int DEEPEST = 14;
  private static final int MOST_CELLS = 2000;

  private final Uncertainty uncertainty;
  private final CellInequality inequality;
  private final LyapunovFunctions functions;
  private final Aggregate aggregate;
  private final Blocks links;
  private final List<RobustCertificate.Cell> cells = new ArrayList<>();

  private AggregateCells(Subject subject, LyapunovFunctions given) {

    functions = new LyapunovFunctions(given.system(), given.parts());
    uncertainty = given.system().uncertainty();
    inequality = new CellInequality(subject, uncertainty, /* absolute= */ false);
    // The weighted aggregate is entrywise below the classic one, and so serves both.
    aggregate = WeightedCriterion.test(functions);
    links = functions.normalizedInteraction().delta();
  }

  /**
   * A verified certificate up to a magnitude of ξ within the margin.
   *
   * @throws ArithmeticException if the exact check does not confirm one
   */
  static RobustCertificate upTo(Subject subject, LyapunovFunctions functions, double end) {
    AggregateCells builder = new AggregateCells(subject, functions);
    builder.cover(0, end, 0);
    RobustCertificate certificate =
        new RobustCertificate(subject, builder.uncertainty, 0, end, false, builder.cells);
    RobustCheck.requireCover(certificate);
    return certificate;
  }

  private void cover(double from, double to, int depth) {
    double middle = 0.5 * (from + to);
    for (double anchor : new double[] {to, middle}) {
      RobustCertificate.Cell cell = cell(Region.of(uncertainty, from, to, false), anchor);
      if (inequality.check(cell, CheckBudget.full()) == null) {
        cells.add(cell);
        return;
      }
    }
    if (depth == DEEPEST || cells.size() == MOST_CELLS) {
      throw new ArithmeticException(
          "no certificate was found near a coupling of magnitude " + middle);
    }
    cover(from, middle, depth + 1);
    cover(middle, to, depth + 1);
  }

  /**
   * W_i is H_i⁻¹ v_i/u_i. A link of size m from j into i gets ξ v_j/(m u_i) times its part of
   * H_j⁻¹.
   */
  private RobustCertificate.Cell cell(Region box, double anchor) {
    Aggregate.Weighting weighting = aggregate.weighting(anchor);
    List<DMatrixRMaj> inverses =
        functions.parts().stream()
            .map(part -> Matrices.gram(Matrices.transpose(part.back())))
            .toList();
    List<RobustCertificate.Scaled> multipliers = new ArrayList<>();
    for (double power : weighting.multipliers()) {
      multipliers.add(ClaimedCell.scaled(Matrices.identity(1), power));
    }
    for (Link link : functions.system().links()) {
      int first = functions.system().partition().offset(link.from());
      int[] states =
          link.c().entries().stream().mapToInt(entry -> entry.column() - first).toArray();
      double size =
          StrictMath.log(anchor / Matrices.norm(links.block(1, link.into(), link.from())))
              / StrictMath.log(2);
      ClaimedCell.multiplier(
              link,
              IrreducibleBlocks.part(inverses.get(link.from()), states),
              size + weighting.v()[link.from()] - weighting.u()[link.into()])
          .ifPresent(multipliers::add);
    }
    List<RobustCertificate.Scaled> w =
        IntStream.range(0, inverses.size())
            .mapToObj(i -> ClaimedCell.scaled(inverses.get(i), weighting.v()[i] - weighting.u()[i]))
            .toList();
    return new RobustCertificate.Cell(box, new int[0], List.of(w), List.of(), multipliers);
  }
}
