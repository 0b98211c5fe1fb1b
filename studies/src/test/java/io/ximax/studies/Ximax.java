package io.ximax.studies;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.studies.cli.Main;
import io.ximax.studies.results.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs the command line for tests, in this JVM or as a real process. */
public final class Ximax {
  /** The checkout, from the module's folder in which tests run. */
  public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  public static final Path EXAMPLES = ROOT.resolve("studies/examples");

  /** What a command did. */
  public record Result(int code, String out, String err) {
    /** The output of a command that must have succeeded, as JSON. */
    public JsonNode json() throws IOException {
      assertThat(code).as(err).isZero();
      return Json.parse(out.getBytes(StandardCharsets.UTF_8));
    }
  }

  /** A process, whose streams go to files. */
  public record Child(Process process, Path out, Path err) {
    public Result await() throws IOException, InterruptedException {
      boolean ended = process.waitFor(3, TimeUnit.MINUTES);
      process.destroyForcibly();
      assertThat(ended).as("the process ends").isTrue();
      return new Result(process.exitValue(), Files.readString(out), Files.readString(err));
    }

    /** Waits for a condition, and returns false if the process ends first. */
    public boolean livesUntil(Callable<Boolean> condition) throws Exception {
      while (process.isAlive() && !condition.call()) {
        Thread.sleep(10);
      }
      return process.isAlive();
    }
  }

  private Ximax() {}

  /** Texts are split at spaces. Paths and other arguments stay whole. */
  private static String[] words(Object... arguments) {
    return Arrays.stream(arguments)
        .flatMap(
            a ->
                a instanceof String text ? Arrays.stream(text.split(" ")) : Stream.of(a.toString()))
        .toArray(String[]::new);
  }

  public static Result run(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code = Main.execute(words(arguments), new PrintWriter(out), new PrintWriter(err));
    return new Result(code, out.toString(), err.toString());
  }

  /** The command that starts a JVM like this one, with its class path. */
  public static List<String> java(Object... arguments) {
    return List.of(
        words(
            Stream.concat(
                    Stream.of(
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        "-cp",
                        new StringBuilder(System.getProperty("java.class.path"))),
                    Arrays.stream(arguments))
                .toArray()));
  }

  /**
   * Starts ximax under the quick compiler alone, which suits a short life and must change no bit.
   */
  public static Child start(Path scratch, Object... arguments) throws IOException {
    return launch(
        scratch,
        java(
            Stream.concat(
                    Stream.of("-XX:TieredStopAtLevel=1", Main.class.getName()),
                    Arrays.stream(arguments))
                .toArray()));
  }

  public static Child launch(Path scratch, List<String> command) throws IOException {
    Path out = Files.createTempFile(scratch, "out", ".txt");
    Path err = Files.createTempFile(scratch, "err", ".txt");
    return new Child(
        new ProcessBuilder(command)
            .directory(scratch.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start(),
        out,
        err);
  }

  /** The files of a name anywhere below a folder, sorted. */
  public static List<Path> find(Path folder, String name) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(file -> file.endsWith(name)).sorted().toList();
    }
  }

  public static Path copy(Path folder, Path target) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.toList()) {
        Files.copy(file, target.resolve(folder.relativize(file).toString()));
      }
    }
    return target;
  }
}
