package io.ximax.studies.kind.tether;

import io.ximax.model.document.Numbers;
import io.ximax.model.tether.Release;
import io.ximax.search.design.tether.TetherDesign;
import io.ximax.search.design.tether.TetherProblem;
import io.ximax.studies.kind.Kind;
import io.ximax.studies.results.Cell;
import io.ximax.studies.results.Csv;
import io.ximax.studies.results.Findings;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** Turns the best point of a tether search into a result and its trajectories. */
record TetherJob(
    TetherProblem problem, Release release, double radius, double band, double elongationLimit)
    implements Kind.Job {
  private static final int SAMPLES = 6000;

  static String trajectoryFile(String design) {
    return "trajectory-" + design + ".csv";
  }

  @Override
  public boolean isSourceOf(Findings findings, Path folder) {
    return findings instanceof TetherResult stored
        && stored.band() == band
        && stored.elongationLimit() == elongationLimit
        && Findings.agree(
            stored.baseline().peakElongation(), problem.baseline().response().peakElongation())
        && Findings.agree(stored.baselineMerit(), describe(problem.baseline()).settlingTime());
  }

  @Override
  public Kind.Conclusion conclude(double[] point, String folder) {
    TetherDesign baseline = problem.baseline();
    TetherDesign best = problem.design(point);
    Map<String, byte[]> files = new LinkedHashMap<>();
    files.put(trajectoryFile("baseline"), trajectory(baseline));
    if (best.feasible()) {
      files.put(trajectoryFile("optimized"), trajectory(best));
    }
    TetherResult result =
        new TetherResult(
            radius,
            band,
            elongationLimit,
            describe(baseline),
            best.feasible() ? describe(best) : TetherResult.Design.NONE);
    return new Kind.Conclusion(
        best.feasible(), /* stalled= */ false, result, TetherWording.notes(baseline, best), files);
  }

  private static TetherResult.Design describe(TetherDesign design) {
    double settlingTime = design.response().settlingTime();
    return new TetherResult.Design(
        Double.isFinite(settlingTime) ? settlingTime : Double.NaN,
        design.response().peakElongation(),
        Map.of("alpha", design.alpha()));
  }

  private byte[] trajectory(TetherDesign design) {
    Csv csv = new Csv(release.columns());
    for (double[] row : release.trajectory(design.alpha(), release.horizon() / SAMPLES)) {
      row[0] = Numbers.parse(Numbers.format(row[0], 10));
      csv.add(Cell.row(row));
    }
    return csv.toBytes();
  }
}
