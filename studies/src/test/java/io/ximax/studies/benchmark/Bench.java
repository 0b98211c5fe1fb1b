package io.ximax.studies.benchmark;

import io.ximax.model.document.Numbers;
import io.ximax.studies.Ximax;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A scratch folder, a clock, and the table that every measurement prints a line of. */
class Bench {
  private final Path scratch;

  Bench(Path scratch) {
    this.scratch = scratch;
  }

  Path scratch() {
    return scratch;
  }

  /** Some rows of the table. */
  interface Section {
    void measure(Bench bench) throws Exception;
  }

  /** Something to be timed. */
  interface Work {
    void run() throws Exception;
  }

  /** A process's wall-clock time, its peak resident memory where Linux tells it, and its output. */
  record Cost(double seconds, double megabytes, String out) {}

  static double seconds(Work work) throws Exception {
    long began = System.nanoTime();
    work.run();
    return 1e-9 * (System.nanoTime() - began);
  }

  static double median(int repeats, Callable<Double> measurement) throws Exception {
    double[] values = new double[repeats];
    for (int k = 0; k < repeats; k++) {
      values[k] = measurement.call();
    }
    Arrays.sort(values);
    return values[repeats / 2];
  }

  /** The median time of some work, after it has run for two seconds. */
  static double warm(int repeats, Work work) throws Exception {
    for (double spent = 0; spent < 2; ) {
      spent += seconds(work);
    }
    return median(repeats, () -> seconds(work));
  }

  /** Prints a row. Each number is given to three digits. */
  void row(String measure, String format, Object... values) {
    Object[] rounded =
        Arrays.stream(values)
            .map(value -> value instanceof Double number ? Numbers.format(number, 3) : value)
            .toArray();
    System.out.println("| " + measure + " | " + format.formatted(rounded) + " |");
  }

  Path newFolder() throws IOException {
    return Files.createTempDirectory(scratch, "out");
  }

  /** Runs the launcher, as a user does. */
  Cost ximax(Object... arguments) throws Exception {
    return ximaxIn("", arguments);
  }

  /** The same with options for Java, such as a heap. */
  Cost ximaxIn(String options, Object... arguments) throws Exception {
    return launch(
        Ximax.ROOT.resolve("ximax"),
        options,
        Arrays.stream(arguments).map(Object::toString).toList());
  }

  Cost launch(Path launcher, String options, List<String> arguments) throws Exception {
    return process(
        Stream.concat(
                Stream.of("env", "XIMAX_OPTS=" + options, launcher.toString()), arguments.stream())
            .toList());
  }

  Cost process(List<String> command) throws Exception {
    long began = System.nanoTime();
    Ximax.Child child = Ximax.launch(scratch, command);
    double peak = 0;
    while (!child.process().waitFor(20, TimeUnit.MILLISECONDS)) {
      peak = Math.max(peak, peakMegabytes(child.process()));
    }
    double seconds = 1e-9 * (System.nanoTime() - began);
    Ximax.Result result = child.await();
    if (result.code() != 0) {
      throw new IllegalStateException(command + " failed: " + result);
    }
    return new Cost(seconds, peak, result.out());
  }

  private static double peakMegabytes(Process process) {
    try {
      Matcher peak =
          Pattern.compile("VmHWM:\\s*(\\d+)")
              .matcher(Files.readString(Path.of("/proc/" + process.pid() + "/status")));
      return peak.find() ? Double.parseDouble(peak.group(1)) / 1024 : 0;
    } catch (IOException ended) {
      return 0;
    }
  }
}
