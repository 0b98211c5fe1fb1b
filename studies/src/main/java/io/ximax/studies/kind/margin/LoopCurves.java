package io.ximax.studies.kind.margin;

import io.ximax.model.InputException;
import io.ximax.model.document.Numbers;
import io.ximax.model.response.LoopResponse;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import io.ximax.studies.results.Cell;
import io.ximax.studies.results.Csv;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/** The frequency and the step responses of a run's loops, as files in its folder. */
final class LoopCurves {
  static final String BEFORE = "before";
  static final String NOMINAL = "nominal";
  static final String WORST = "worst";
  static final List<String> SAMPLES = List.of("sample1", "sample2", "sample3", "sample4");

  /** Only the first so many loops get them. */
  static final int MOST = 4;

  private static final String FREQUENCY = "frequency";
  private static final String TIME = "time";
  private static final int DIGITS = 5;

  private final Path folder;
  private final int loop;

  /** Reads those of one loop, counted from 0. */
  LoopCurves(Path folder, int loop) {
    this.folder = folder;
    this.loop = loop;
  }

  private static String file(int loop, String kind) {
    return "loop-%s-%s.csv".formatted(loop + 1, kind);
  }

  /**
   * Those of each signal at which a model's margins are asked for. A loop that cannot be broken has
   * none.
   */
  static Map<String, byte[]> files(Model model, MarginResult result) {
    Map<String, byte[]> files = new LinkedHashMap<>();
    List<List<String>> places =
        model.partition().stateCount() > LoopResponse.MOST_STATES ? List.of() : model.loops().at();
    for (int k = 0; k < Math.min(MOST, places.size()); k++) {
      Map<String, LoopResponse> loops =
          places.get(k).size() > 1 ? Map.of() : loops(model, result, places.get(k).get(0));
      if (!loops.isEmpty()) {
        files.put(file(k, "response"), responses(loops));
        files.put(file(k, "step"), steps(loops));
      }
    }
    return files;
  }

  private static Map<String, LoopResponse> loops(Model model, MarginResult result, String signal) {
    Map<String, LoopResponse> loops = new LinkedHashMap<>();
    double[] gains = Gain.ordered(model.gains(), result.gains());
    try {
      loops.put(NOMINAL, LoopResponse.of(model, gains, signal));
      if (result.isTuned()) {
        loops.put(BEFORE, LoopResponse.of(model, Gain.values(model.gains()), signal));
      }
      if (!result.reach().open(Optional.empty()).isEmpty()) {
        List<LoopResponse> others = LoopResponse.uncertain(model, gains, signal, SAMPLES.size());
        IntStream.range(0, others.size())
            .forEach(k -> loops.put(k == 0 ? WORST : SAMPLES.get(k - 1), others.get(k)));
      }
    } catch (InputException noSuchLoop) {
      return loops;
    }
    return loops;
  }

  private static byte[] responses(Map<String, LoopResponse> loops) {
    double[] frequencies = LoopResponse.frequencies(List.copyOf(loops.values()));
    Map<String, double[]> columns = new LinkedHashMap<>(Map.of(FREQUENCY, frequencies));
    loops.forEach(
        (name, loop) -> {
          List<Complex> gains = loop.gains(frequencies);
          columns.put(name + ".re", gains.stream().mapToDouble(Complex::getReal).toArray());
          columns.put(name + ".im", gains.stream().mapToDouble(Complex::getImaginary).toArray());
        });
    return table(columns, frequencies.length);
  }

  private static byte[] steps(Map<String, LoopResponse> loops) {
    double[] times = loops.values().iterator().next().times();
    Map<String, double[]> columns = new LinkedHashMap<>(Map.of(TIME, times));
    loops.forEach((name, loop) -> columns.put(name, loop.step(times)));
    return table(columns, times.length);
  }

  private static byte[] table(Map<String, double[]> columns, int rows) {
    Csv csv = new Csv(List.copyOf(columns.keySet()));
    IntStream.range(0, rows)
        .forEach(
            k ->
                csv.add(
                    columns.values().stream()
                        .map(
                            column ->
                                Cell.of(
                                    k < column.length
                                        ? Numbers.parse(Numbers.format(column[k], DIGITS))
                                        : Double.NaN))
                        .toList()));
    return csv.toBytes();
  }

  /**
   * The frequency, the real part and the imaginary part of one curve's points. It may have none.
   */
  List<double[]> response(String curve) {
    return Csv.points(
        folder.resolve(file(loop, "response")), FREQUENCY, curve + ".re", curve + ".im");
  }

  List<double[]> step(String curve) {
    return Csv.points(folder.resolve(file(loop, "step")), TIME, curve);
  }
}
