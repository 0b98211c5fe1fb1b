package io.ximax.studies.kind.boom;

import io.ximax.model.boom.Boom;
import io.ximax.model.boom.Regulator;
import io.ximax.model.control.Tracker;
import io.ximax.search.design.boom.BoomDesign;
import io.ximax.search.design.boom.BoomProblem;
import io.ximax.studies.kind.Kind;
import io.ximax.studies.results.Cell;
import io.ximax.studies.results.Csv;
import io.ximax.studies.results.Findings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.NormOps_DDRM;

/**
 * Turns the best point of a boom search into a result and its tracking errors.
 *
 * @param decay the required decay rate
 * @param acceleration of the parabola that is tracked, on each axis
 * @param horizon how long it is tracked
 */
record BoomJob(BoomProblem problem, Boom boom, double decay, double[] acceleration, double horizon)
    implements Kind.Job {
  private static final int SAMPLES = 1000;

  static String trackingFile(String design) {
    return "tracking-" + design + ".csv";
  }

  /** The baseline is formed now, so that weights without a regulator are refused as bad input. */
  BoomJob {
    problem.baseline();
  }

  @Override
  public boolean isSourceOf(Findings findings, Path folder) {
    Regulator baseline = problem.baseline().regulator();
    return findings instanceof BoomResult stored
        && stored.decay() == decay
        && Findings.agree(stored.baselineMerit(), baseline.spillover())
        && Findings.agree(stored.baseline().decayRate(), baseline.decayRate());
  }

  @Override
  public Kind.Conclusion conclude(double[] point, String folder) {
    BoomDesign baseline = problem.baseline();
    BoomDesign best = problem.design(point);
    Map<String, byte[]> files = new LinkedHashMap<>();
    BoomResult result =
        new BoomResult(
            decay,
            describe(baseline, "baseline", files),
            best.feasible() ? describe(best, "optimized", files) : BoomResult.Design.NONE);
    return new Kind.Conclusion(
        best.feasible(), /* stalled= */ false, result, BoomWording.notes(baseline, best), files);
  }

  private BoomResult.Design describe(BoomDesign design, String name, Map<String, byte[]> files) {
    Regulator regulator = design.regulator();
    Tracker tracker = Tracker.of(boom.steadyState(regulator));
    files.put(trackingFile(name), errors(regulator, tracker));
    return new BoomResult.Design(
        regulator.spillover(),
        regulator.decayRate(),
        design.weights(),
        regulator.gain(),
        List.of(tracker.alpha1(), tracker.alpha2(), tracker.alpha3()));
  }

  private byte[] errors(Regulator regulator, Tracker tracker) {
    double step = horizon / SAMPLES;
    double[][] steady =
        tracker.errors(boom.steadyState(regulator), acceleration, step, SAMPLES + 1);
    double[][] tip = tracker.errors(boom.tipResponse(regulator), acceleration, step, SAMPLES + 1);
    List<String> header = new ArrayList<>(List.of("t"));
    for (String series : List.of("command", "steadyError", "tipError")) {
      IntStream.rangeClosed(1, acceleration.length).forEach(axis -> header.add(series + axis));
    }
    header.addAll(List.of("steadyError", "tipError"));
    Csv csv = new Csv(header);
    for (int k = 0; k <= SAMPLES; k++) {
      double time = k * horizon / SAMPLES;
      List<Cell> cells = new ArrayList<>(Cell.row(time));
      cells.addAll(Cell.row(tracker.command(acceleration, time).data));
      cells.addAll(Cell.row(steady[k]));
      cells.addAll(Cell.row(tip[k]));
      cells.addAll(
          Cell.row(
              NormOps_DDRM.normF(new DMatrixRMaj(steady[k])),
              NormOps_DDRM.normF(new DMatrixRMaj(tip[k]))));
      csv.add(cells);
    }
    return csv.toBytes();
  }
}
