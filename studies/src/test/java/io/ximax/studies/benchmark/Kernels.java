package io.ximax.studies.benchmark;

import io.ximax.lmi.Sdp;
import io.ximax.lmi.SdpSolution;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.inequality.SampledLmi;
import io.ximax.model.linalg.Lyapunov;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.matrixfile.MatWriter;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import io.ximax.studies.Chain;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The numerical kernels beside their alternatives. */
final class Kernels {
  private Kernels() {}

  static void fitness(Bench bench) throws Exception {
    Map<String, RunResult> results = new HashMap<>();
    var options =
        new OptionsBuilder()
            .include(FitnessBenchmark.class.getName())
            .addProfiler("gc")
            .verbosity(VerboseMode.SILENT)
            .shouldFailOnError(true)
            .build();
    new Runner(options)
        .run()
        .forEach(result -> results.put(result.getPrimaryResult().getLabel(), result));
    double plain = results.get("plain").getPrimaryResult().getScore();
    for (boolean free : new boolean[] {true, false}) {
      RunResult own = results.get(free ? "freeGains" : "fixedGains");
      double time = own.getPrimaryResult().getScore();
      bench.row(
          "One `classic` fitness, gains " + (free ? "free" : "fixed"),
          "%s times the baseline's rate (%s against %s µs), %s bytes allocated",
          plain / time,
          time,
          plain,
          Math.round(own.getSecondaryResults().get("gc.alloc.rate.norm").getScore()));
    }
  }

  static void lyapunov(Bench bench) throws Exception {
    double[] seconds = new double[2];
    for (int k = 1; k >= 0; k--) {
      int n = 200 << k;
      DMatrixRMaj p =
          Matrices.plus(
              RandomMatrices_DDRM.rectangleGaussian(n, n, 0, 1, new Random(1)),
              -1.5 * Math.sqrt(n),
              Matrices.identity(n));
      seconds[k] = Bench.warm(15, () -> new Lyapunov(p).solve(Matrices.identity(n)));
      Files.write(bench.scratch().resolve("p.mat"), new MatWriter().matrix("P", p).toBytes());
    }
    String script =
        """
        import numpy, scipy.io, scipy.linalg, timeit
        p = numpy.array(scipy.io.loadmat('p.mat')['P'], dtype=float)
        print(numpy.median(timeit.repeat(lambda: scipy.linalg.solve_continuous_lyapunov(p.T, -numpy.eye(200)), number=1, repeat=31)))
        """;
    double scipy =
        Double.parseDouble(
            bench
                .process(
                    List.of(
                        "env",
                        "OPENBLAS_NUM_THREADS=1",
                        System.getenv().getOrDefault("PYTHON", "python3"),
                        "-c",
                        script))
                .out());
    bench.row(
        "One Lyapunov solve, n = 200",
        "%s times SciPy's time (%s against %s ms); n = 400 takes %s times as long",
        seconds[0] / scipy,
        1e3 * seconds[0],
        1e3 * scipy,
        seconds[1] / seconds[0]);
  }

  /** What CSDP's process takes on a trivial problem. */
  static double csdpStartUp(Bench bench) throws Exception {
    Sdp trivial = new Sdp();
    trivial
        .addConstraint(CommonOps_DDRM.diag(1))
        .add(trivial.addVariable(1), CommonOps_DDRM.diag(-1));
    return csdp(bench, trivial, 21)[0];
  }

  static void lmi(Bench bench) throws Exception {
    double startUp = csdpStartUp(bench);
    for (Model model :
        List.of(
            ModelFile.builtIn("skylab-active").compile(),
            ModelFile.read(Chain.write(bench.scratch(), 30)).compile())) {
      Sdp problem =
          SampledLmi.whole(
                  model.system(),
                  Analysis.of(model.system()).modal().asCommon(0),
                  model.gains().isEmpty() ? 0.5 : Math.abs(model.coupling().nominal()))
              .problem();
      double own = Bench.warm(21, () -> problem.solve(1e-8, 1e-8));
      SdpSolution solution = problem.solve(1e-8, 1e-8);
      double[] other = csdp(bench, problem, 21);
      bench.row(
          "The LMI solver on " + model.name(),
          "%s, %s from CSDP's optimum, in %s times its time (%s against %s ms)",
          solution.status().name().toLowerCase(Locale.ROOT),
          Math.abs(solution.objective() / other[1] - 1),
          own / (other[0] - startUp),
          1e3 * own,
          1e3 * (other[0] - startUp));
    }
  }

  /** CSDP's median time as a process on one thread, and its optimum. */
  static double[] csdp(Bench bench, Sdp problem, int repeats) throws Exception {
    Files.writeString(bench.scratch().resolve("problem.dat-s"), problem.toSdpa());
    List<String> command =
        List.of("env", "OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1", "csdp", "problem.dat-s");
    Matcher value =
        Pattern.compile("Dual objective value: *(\\S+)").matcher(bench.process(command).out());
    return new double[] {
      Bench.median(repeats, () -> bench.process(command).seconds()),
      value.find() ? -Double.parseDouble(value.group(1)) : Double.NaN
    };
  }
}
