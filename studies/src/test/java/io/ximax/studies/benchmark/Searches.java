package io.ximax.studies.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import io.ximax.model.criteria.Criteria;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.search.checkpoint.CheckpointStore;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.design.margin.MarginDesign;
import io.ximax.search.design.margin.MarginProblem;
import io.ximax.search.optimizer.Budget;
import io.ximax.search.optimizer.Outcome;
import io.ximax.search.optimizer.Search;
import io.ximax.studies.Ximax;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Whole searches: against the plain baseline, over seeds, and over threads. */
public final class Searches {
  private static final ForkJoinPool ONE = new ForkJoinPool(1);
  private static final ForkJoinPool TWO = new ForkJoinPool(2);

  private Searches() {}

  static DesignProblem<MarginDesign> skylab(boolean fixGains, String route) {
    return new MarginProblem(
            ModelFile.builtIn("skylab-active").compile(), Criteria.CLASSIC, 0, fixGains)
        .searchedBy(route);
  }

  /** Runs one search in this JVM, for the cold figure. */
  public static void main(String[] arguments) {
    System.exit(reachesTarget(Integer.parseInt(arguments[0])) ? 0 : 1);
  }

  /** Stops at 99.9% of the optimum as the baseline does, and then forms the final design. */
  private static boolean reachesTarget(int seed) {
    DesignProblem<MarginDesign> problem = skylab(false, "auto");
    Search search =
        new Search(
            problem,
            problem.optimizer(),
            seed,
            Search.DEFAULT_STARTS,
            Budget.ofEvaluations(problem.defaultEvaluations()));
    ForkJoinTask<Outcome> running = TWO.submit(() -> search.run(TWO));
    while (!running.isDone()
        && !(problem.merit(search.bestScore()) >= 0.999 * PlainBaseline.OPTIMUM)) {
      LockSupport.parkNanos(200_000);
    }
    search.interrupt();
    return problem.design(running.join().point()).margin().value() >= 0.999 * PlainBaseline.OPTIMUM;
  }

  static void timeToOptimum(Bench bench) throws Exception {
    AtomicInteger seed = new AtomicInteger();
    double own = Bench.warm(9, () -> assertThat(reachesTarget(seed.incrementAndGet())).isTrue());
    seed.set(0);
    double plain =
        Bench.warm(
            5,
            () -> assertThat(new PlainBaseline().reachesTarget(seed.incrementAndGet())).isTrue());
    double[] cold = new double[2];
    for (int k = 0; k < cold.length; k++) {
      String main = (k == 0 ? Searches.class : PlainBaseline.class).getName();
      seed.set(1);
      cold[k] =
          Bench.median(
              5,
              () ->
                  bench
                      .process(
                          Ximax.java("-XX:+UseParallelGC -Xmn64m", main, seed.incrementAndGet()))
                      .seconds());
    }
    double command =
        Bench.median(
            5,
            () ->
                bench
                    .ximax(
                        "optimize",
                        "skylab-active",
                        "--criterion",
                        "classic",
                        "--seed",
                        seed.incrementAndGet(),
                        "--out",
                        bench.newFolder())
                    .seconds());
    bench.row(
        "`auto` to 99.9% of the joint optimum, warm",
        "%s times as fast as the baseline (%s against %s s)", plain / own, own, plain);
    bench.row(
        "The same in a cold JVM",
        "%s times (%s against %s s)",
        cold[1] / cold[0],
        cold[0],
        cold[1]);
    bench.row(
        "The same search as a command, to convergence, with certificate and report",
        "%s s",
        command);
  }

  static void seeds(Bench bench) throws Exception {
    record Case(String arguments, double optimum) {}

    for (Case each :
        List.of(
            new Case("skylab-passive-1973 --optimizer cma-es", 2.527995e-6),
            new Case("skylab-active --optimizer cma-es --fix-gains", 8.096377e-7),
            new Case("skylab-active --optimizer cma-es", PlainBaseline.OPTIMUM),
            new Case("skylab-active --optimizer genetic", PlainBaseline.OPTIMUM))) {
      double shortfall = 0;
      double slowest = 0;
      for (int seed = 1; seed <= 10; seed++) {
        Optimum found =
            Optimum.of(bench, "", each.arguments() + " --criterion classic --seed " + seed);
        shortfall = Math.max(shortfall, 1 - found.margin() / each.optimum());
        slowest = Math.max(slowest, found.cost().seconds());
      }
      bench.row(
          "`classic`, `" + each.arguments() + "`, on 10 seeds",
          "at worst %s%% short, and %s s",
          100 * shortfall,
          slowest);
    }
  }

  static void threads(Bench bench) throws Exception {
    DesignProblem<MarginDesign> problem = skylab(false, "cma-es");
    Function<ForkJoinPool, Bench.Work> search =
        pool ->
            () ->
                new Search(problem, problem.optimizer(), 1, 2, Budget.ofEvaluations(160_000))
                    .run(pool);
    Path study =
        Files.writeString(
            bench.scratch().resolve("batch.yaml"),
            "models: skylab-active\n"
                + "criteria: classic\n"
                + "optimizers: cma-es\n"
                + "sweep: {Omega: {from: 0.5, to: 0.7, steps: 12}}\n"
                + "budget: {evaluations: 20000}");
    IntFunction<Bench.Work> batch =
        count ->
            () ->
                Ximax.run("run", study, "--json --threads", count, "--out", bench.newFolder())
                    .json();
    speedUp(bench, "a long search", search.apply(ONE), search.apply(TWO));
    speedUp(bench, "a batch of 12 runs", batch.apply(1), batch.apply(2));
  }

  private static void speedUp(Bench bench, String what, Bench.Work one, Bench.Work two)
      throws Exception {
    Bench.warm(2, two);
    bench.row(
        "Two threads against one, on " + what,
        "%s times",
        Bench.median(5, () -> Bench.seconds(one) / Bench.seconds(two)));
  }

  /** Saves as often as a batch does once it has settled, and counts the saving as lost time. */
  static void checkpoints(Bench bench) throws Exception {
    DesignProblem<MarginDesign> problem = skylab(false, "cma-es");
    Search search = new Search(problem, problem.optimizer(), 1, 16, new Budget(Long.MAX_VALUE, 20));
    Path folder = bench.newFolder();
    CheckpointStore store = new CheckpointStore(folder);
    ForkJoinTask<Outcome> running = TWO.submit(() -> search.run(TWO));
    double saving = 0;
    long largest = 0;
    while (!running.isDone()) {
      Thread.sleep(4000);
      saving += Bench.seconds(() -> store.save(search.checkpoint()));
      largest = Math.max(largest, Files.size(folder.resolve("checkpoint.bin")));
    }
    bench.row(
        "Checkpoints of a `cma-es` search",
        "%s%%, with files of up to %s MB",
        100 * saving / running.join().seconds(),
        largest / 1e6);
  }
}
