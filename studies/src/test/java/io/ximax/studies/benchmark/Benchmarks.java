package io.ximax.studies.benchmark;

import io.ximax.model.document.Names;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Prints the table of docs/performance.md. {@code studies/benchmark} builds and runs it. */
public final class Benchmarks {

  private Benchmarks() {}

  /** Takes a scratch folder, and then the sections to run if not all. */
  public static void main(String[] arguments) throws Exception {
    Map<String, Bench.Section> sections = new LinkedHashMap<>();
    sections.put("fitness", Kernels::fitness);
    sections.put("optimum", Searches::timeToOptimum);
    sections.put("gains", Gains::measure);
    sections.put("threads", Searches::threads);
    sections.put("lmi", Kernels::lmi);
    sections.put("lyapunov", Kernels::lyapunov);
    sections.put("chains", Processes::chains);
    sections.put("blocks", Scale::blocks);
    sections.put("networks", Scale::networks);
    sections.put("aggregates", Scale::aggregates);
    sections.put("uncertainty", Robustness::measure);
    sections.put("flexible", Flexible::measure);
    sections.put("scalings", Flexible::scalings);
    sections.put("methods", Flexible::methods);
    sections.put("loops", FeedbackLoops::measure);
    sections.put("tuning", Tuned::measure);
    sections.put("compleib", Tuned::compleib);
    sections.put("cones", Scale::cones);
    sections.put("release", Release::measure);
    sections.put("commands", Processes::commands);
    sections.put("verdicts", Processes::verdicts);
    sections.put("checkpoints", Searches::checkpoints);
    sections.put("runs", Processes::manyRuns);
    sections.put("seeds", Searches::seeds);
    System.out.println("| Measure | Measured |\n|---|---|");
    for (String name :
        arguments.length > 1
            ? List.of(arguments).subList(1, arguments.length)
            : sections.keySet()) {
      Objects.requireNonNull(
              sections.get(name), () -> Names.unknown("section", name, sections.keySet()))
          .measure(new Bench(Path.of(arguments[0])));
    }
  }
}
