package io.ximax.model.inequality;

import io.ximax.lmi.SdpSolution;
import io.ximax.model.InputException;
import io.ximax.model.certificate.CellInequality;
import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.certificate.exact.CheckBudget;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.stability.Subjects;
import io.ximax.model.system.CoupledSystem;
import io.ximax.work.Once;
import io.ximax.work.Parallel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Solves the inequalities of a box at some points, and adds those at which a solution is seen to
 * fail (Kelley 1960; Blankenship and Falk 1976). The points are kept for the next box. One
 * thread's.
 */
public final class CuttingPlanes {
  /** How near to 0 a t is resolved: for a costly LMI, for a refutation, and for any other. */
  private static final double COSTLY_GAP = 1e-7;

  private static final double REFUTING_GAP = 1e-13;
  private static final double ABSOLUTE_GAP = 1e-10;

  /** A trial needs only the sign and the rough size of t. */
  private static final double RELATIVE_GAP = 0.02;

  private static final int MOST_ROUNDS = 40;

  /** How often the exact check may halve the box of a cell. */
  private static final int HALVINGS = 300;

  /**
   * An LMI takes about this many iterations, and the search for its weak points about this work.
   */
  private static final int ITERATIONS = 15;

  private static final double ROUND_WORK = 1e7;

  /** About the multiply-adds that the search for one inequality's weak points is worth at least. */
  private static final double SEARCHING = 2e4;

  /** An LMI with its solution, and the value of each unknown. */
  record Solved(SampledLmi lmi, SdpSolution solution, List<DMatrixRMaj> values) {
    double t() {
      return 0.5 * (solution.objective() + solution.bound());
    }

    List<DMatrixRMaj> w() {
      return values.subList(0, lmi.inequality().form().inequality().subsystems());
    }
  }

  /** The last solution for a box, with its cell if no fault was found with that. */
  record Attempt(Solved solved, @Nullable ClaimedCell cell) {}

  private final Formulation form;
  private final Dependence dependence;
  private final LongAdder work;
  private final List<Samples> samples;
  private final Supplier<CellInequality> exact;

  /** What is spent is added to the work. */
  public CuttingPlanes(
      Formulation form, CoupledSystem system, Dependence dependence, LongAdder work) {
    this.form = form;
    this.dependence = dependence;
    this.work = work;
    exact =
        new Once<>(
            () ->
                new CellInequality(
                    Subjects.of(system), system.uncertainty(), dependence.absolute()));
    samples = Samples.of(form, dependence);
  }

  /** Takes over the points of another for the same system. */
  void adopt(CuttingPlanes other) {
    IntStream.range(0, samples.size()).forEach(k -> samples.get(k).adopt(other.samples.get(k)));
  }

  double gap() {
    return form.isCostly() ? COSTLY_GAP : form.refutes() ? REFUTING_GAP : ABSOLUTE_GAP;
  }

  /** The LMI at the points that there are so far. */
  SampledLmi pose(Frame frame, Region box, SampledLmi.Freedom freedom) {
    return new SampledLmi(new BoxInequality(form, frame, dependence, box), samples, freedom);
  }

  /** Solves again for as long as t is above 0 and a test adds points. */
  Solved solve(Frame frame, Region box, SampledLmi.Freedom freedom, Predicate<Solved> addsPoints) {
    for (int round = 1; ; round++) {
      SampledLmi lmi = pose(frame, box, freedom);
      SdpSolution solution = lmi.problem().solve(RELATIVE_GAP, gap());
      work.add((long) (ROUND_WORK + ITERATIONS * lmi.problem().work()));
      Solved solved = new Solved(lmi, solution, lmi.values(solution));
      if (!(solution.objective() > 0) || !addsPoints.test(solved) || round == MOST_ROUNDS) {
        return solved;
      }
    }
  }

  /** Searches for points at which a solution fails, and returns whether it has added any. */
  boolean addFailures(Solved solved) {
    return anyAdds(own -> own.addFailures(solved.lmi.inequality(), solved.values));
  }

  /** The same, near the weakest of some suspect points. */
  boolean addFailure(Solved solved, List<double[]> suspects) {
    return anyAdds(own -> own.addFailures(solved.lmi.inequality(), solved.values, suspects, 1));
  }

  private boolean anyAdds(Predicate<Samples> search) {
    return Parallel.map(
            samples.size(), SEARCHING * samples.size(), k -> search.test(samples.get(k)))
        .contains(true);
  }

  /** Solves until floating point finds no fault, nor the exact check if that is to be asked. */
  Attempt attempt(Frame frame, Region box, SampledLmi.Freedom freedom, boolean exactly) {
    List<ClaimedCell> sound = new ArrayList<>();
    Solved last =
        solve(
            frame,
            box,
            freedom,
            solved -> {
              if (addFailures(solved)) {
                return true;
              }
              ClaimedCell cell =
                  new ClaimedCell(solved.lmi.inequality().cell(solved.values), this::check);
              Optional<double[]> doubt = exactly ? cell.doubt() : Optional.empty();
              if (doubt.isEmpty()) {
                sound.add(cell);
              }
              return doubt.isPresent() && addFailure(solved, List.of(doubt.get()));
            });
    return new Attempt(last, sound.isEmpty() ? null : sound.get(0));
  }

  private Optional<double[]> check(RobustCertificate.Cell cell) {
    try {
      return Optional.ofNullable(exact.get().check(cell, new CheckBudget(HALVINGS, work)))
          .map(CellInequality.Doubt::shares);
    } catch (InputException outOfRange) {
      return Optional.of(new double[cell.box().axes()]);
    }
  }

  /**
   * An exactly confirmed cell for a box, with any W, if the LMIs find one. Takes the frame of its
   * anchor.
   */
  public Optional<RobustCertificate.Cell> prove(Frame frame, Region box) {
    return Optional.ofNullable(
            attempt(frame, box, SampledLmi.Freedom.ENTRIES, /* exactly= */ true).cell)
        .flatMap(ClaimedCell::confirmed);
  }
}
