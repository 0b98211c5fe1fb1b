package io.ximax.studies.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.model.document.Numbers;
import io.ximax.model.frequency.ScalingProblem;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.robust.OneMethod;
import io.ximax.model.system.CoupledSystem;
import io.ximax.studies.Ximax;
import io.ximax.studies.results.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lightly damped plants with many constant parameters, which are proved over frequency. */
final class Flexible {
  /** The two-mass example of MATLAB's robstab, with its lead filter as three sections. */
  private static final String TWO_MASS =
      """
      uncertain: {m1: {nominal: 1, percent: 20}, m2: {nominal: 1, percent: 20}, k: {nominal: 1, percent: 20}}
      states: [x1, x1', x2, x2', f1, f2, f3]
      equations:
        - m1*x1'' + k*(x1 - x2) + 100*(1000*(1000*(1000*x2 - 999*f1) - 999*f2) - 999*f3) = 0
        - m2*x2'' + k*(x2 - x1) = 0
        - f1'/1000 + f1 = x2
        - f2'/1000 + f2 = 1000*x2 - 999*f1
        - f3'/1000 + f3 = 1000*(1000*x2 - 999*f1) - 999*f2
      """;

  private Flexible() {}

  static void measure(Bench bench) throws Exception {
    row(bench, "two masses under a stiff lead filter", TWO_MASS);
    row(bench, "a chain of 8 uncertain springs", springs());
    row(bench, "a platoon of 30 cars with one uncertain lag", platoon());
    smallHub(bench);
    for (int modes : new int[] {8, 16, 32}) {
      row(
          bench,
          "a hub with %s modes and %s parameters".formatted(modes, 2 * modes + 1),
          hub(modes));
    }
    String aircraft = System.getenv("AIRCRAFT");
    if (aircraft != null) {
      row(
          bench,
          "Ferreres' transport aircraft, with 14 parameters",
          Files.readString(Path.of(aircraft)));
    }
    skylab(bench);
  }

  static void skylab(Bench bench) throws Exception {
    Path out = bench.newFolder();
    double best = 0;
    double seconds =
        bench.ximax("run", Ximax.EXAMPLES.resolve("uncertain-skylab.yaml"), "--out", out).seconds();
    List<Double> shares = new ArrayList<>();
    try (Stream<Path> runs = Files.list(out.resolve("runs"))) {
      for (Path run : runs.toList()) {
        JsonNode result = Json.parse(Files.readAllBytes(run.resolve("result.json")));
        best = Math.max(best, result.at("/optimized/margin").asDouble());
        shares.add(
            result.at("/optimized/margin").asDouble() / result.at("/worstCase/margin").asDouble());
      }
    }
    bench.row(
        "The uncertain Skylab's study, at its own and at tuned gains",
        "%s once tuned, and at most %s%% short of the worst case, in %s s",
        Numbers.format(best),
        100 * (1 - Collections.min(shares)),
        seconds);
  }

  /** The largest that release 1.1.0 takes. */
  static void smallHub(Bench bench) throws Exception {
    row(bench, "a hub with 3 modes and 7 parameters", hub(3));
  }

  private static void row(Bench bench, String name, String text) throws Exception {
    Path model = Files.writeString(bench.scratch().resolve("flexible.yaml"), text);
    Optimum optimum =
        Optimum.of(bench, "-Xmx1500m", model + " --criterion full --fix-gains").verified();
    bench.row(
        "`optimize`, `full`, " + name,
        "%s against a worst case of %s, in %s s and %s MB",
        Numbers.format(optimum.margin()),
        Numbers.format(optimum.result().at("/worstCase/margin").asDouble()),
        optimum.cost().seconds(),
        optimum.cost().megabytes());
  }

  static void scalings(Bench bench) throws Exception {
    double startUp = Kernels.csdpStartUp(bench);
    for (int modes : new int[] {3, 8}) {
      var problem = new ScalingProblem(ModelFile.parse(hub(modes)).compile().system(), 1.07, 1, 2);
      double own = Bench.warm(11, problem::solve);
      double[] other = Kernels.csdp(bench, problem.asReal(), 3);
      bench.row(
          "The scalings of %s channels at 5 frequencies".formatted(problem.channels()),
          "t = %s of CSDP's optimum of %s, in %s times its time (%s against %s ms)",
          problem.solve(),
          other[1],
          own / (other[0] - startUp),
          1e3 * own,
          1e3 * (other[0] - startUp));
    }
  }

  /** Each of the two methods where it is the cheaper one. */
  static void methods(Bench bench) throws Exception {
    Map<String, String> models = new LinkedHashMap<>();
    models.put("one parameter in every entry of 20 states", Robustness.affine(1, 20));
    models.put("a hub with 2 modes", hub(2));
    for (var model : models.entrySet()) {
      CoupledSystem system = ModelFile.parse(model.getValue()).compile().system();
      double[] margins = new double[2];
      double lyapunov = Bench.warm(1, () -> margins[0] = OneMethod.margin(system, false));
      double frequency = Bench.warm(1, () -> margins[1] = OneMethod.margin(system, true));
      bench.row(
          "Lyapunov cells against cells of frequencies, " + model.getKey(),
          "%s times their margin, in %s times their time (%s against %s s)",
          margins[0] / margins[1],
          lyapunov / frequency,
          lyapunov,
          frequency);
    }
  }

  private static String each(int from, int to, String between, IntFunction<String> part) {
    return IntStream.range(from, to).mapToObj(part).collect(Collectors.joining(between));
  }

  /** The same hub with its controller free, behind a delay and a dynamic block. */
  static String mixedHub(int modes) {
    return hub(modes)
        .replaceFirst(
            "subsystems: .*",
            "gains: {kp: {value: 0.25, min: 0.05, max: 2}, kd: {value: 0.7, min: 0, max: 5}, wf:"
                + " {value: 3, min: 0.5, max: 20}}")
        .replace("uncertain: {", "uncertain: {act: {dynamic: (0.5*s + 0.5)/(s + 25)}, ")
        .replace("= u\n", "= (1 + act)*u(t - 0.02)\n")
        .replaceFirst("u'' \\+ .*", "u = -(kp + kd*s)*wf^2/(s^2 + 1.4*wf*s + wf^2)*th");
  }

  private static String hub(int modes) {
    IntToDoubleFunction inertia = i -> Math.round(4000 / Math.pow(1 + i, 1.25)) / 1e4;
    return """
    uncertain: {J: {nominal: 1, percent: 20}, %s}
    subsystems: {all: [th, th', u, u', %s]}
    equations:
      - J*th'' + %s = u
      - u'' + 4.2*u' + 9*u + 2.25*th + 6.3*th' = 0
    %s\
    """
        .formatted(
            each(
                0,
                modes,
                ", ",
                i ->
                    "w%1$s: {nominal: %2$s, percent: 10}, z%1$s: {nominal: 0.005, percent: 30}"
                        .formatted(i, 2 + 1.5 * i)),
            each(0, modes, ", ", "e%1$s, e%1$s'"::formatted),
            each(0, modes, " + ", i -> "%s*e%s''".formatted(inertia.applyAsDouble(i), i)),
            each(
                0,
                modes,
                "\n",
                i ->
                    "  - e%1$s'' + 2*z%1$s*w%1$s*e%1$s' + w%1$s^2*e%1$s + %2$s*th'' = 0"
                        .formatted(i, inertia.applyAsDouble(i))));
  }

  private static String springs() {
    IntFunction<String> mass =
        i ->
            "  - x%1$s'' + %2$s*x%1$s' + k%1$s*(x%1$s - %3$s) = %4$s"
                .formatted(
                    i,
                    i == 8 ? 1 : 0.05,
                    i == 1 ? 0 : "x" + (i - 1),
                    i == 8 ? 0 : "k%1$s*(x%1$s - x%2$s)".formatted(i + 1, i));
    return "uncertain: {%s}\nstates: [%s]\nequations:\n%s"
        .formatted(
            each(
                1,
                9,
                ", ",
                i -> "k%s: {nominal: %s, percent: 20}".formatted(i, (10 + 3 * i) / 10.0)),
            each(1, 9, ", ", "x%1$s, x%1$s'"::formatted),
            each(1, 9, "\n", mass));
  }

  private static String platoon() {
    IntFunction<String> car =
        i ->
            "  - tau*x%1$s''' + x%1$s'' + 0.8*x%1$s' + 0.2*x%1$s = %2$s"
                .formatted(i, i == 1 ? 0 : "0.2*x%1$s + 0.7*x%1$s'".formatted(i - 1));
    return "uncertain: {tau: {nominal: 0.5, percent: 40}}\nstates: [%s]\nequations:\n%s"
        .formatted(each(1, 31, ", ", "x%1$s, x%1$s', x%1$s''"::formatted), each(1, 31, "\n", car));
  }
}
