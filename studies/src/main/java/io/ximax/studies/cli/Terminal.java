package io.ximax.studies.cli;

import io.ximax.studies.results.Lines;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How wide the output may be.
 *
 * @param columns that of the terminal or of {@code COLUMNS}. Without either the output is for a
 *     file or a program, so a note or an error stays on one line
 */
record Terminal(OptionalInt columns) {
  static final Terminal NONE = new Terminal(OptionalInt.empty());

  private static final int NARROWEST = 40;

  /** Tables take this width where none is known, and paragraphs never take more. */
  private static final int READABLE = 100;

  static Terminal ofThisProcess() {
    return of(Objects.requireNonNullElse(System.getenv("COLUMNS"), ""))
        .or(
            () ->
                isOne(1) || Boolean.getBoolean("ximax.terminal")
                    ? of(measured())
                    : Optional.empty())
        .or(() -> isOne(1) ? of("80") : Optional.empty())
        .orElse(NONE);
  }

  private static Optional<Terminal> of(String columns) {
    return Optional.of(columns.strip())
        .filter(text -> text.matches("[1-9]\\d{0,4}"))
        .map(text -> new Terminal(OptionalInt.of(Math.max(NARROWEST, Integer.parseInt(text)))));
  }

  /** Whether a stream of this process is a terminal, as far as Linux tells. */
  static boolean isOne(int descriptor) {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
          .toString()
          .matches("/dev/(pts/|tty).*");
    } catch (IOException otherSystem) {
      return false;
    }
  }

  /** Java cannot ask a terminal for its size. The text is empty if stty does not tell it. */
  private static String measured() {
    try (InputStream size =
        new ProcessBuilder("stty", "size")
            .redirectInput(new File("/dev/stdout"))
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start()
            .getInputStream()) {
      Matcher columns =
          Pattern.compile("\\d+ ([1-9]\\d*)")
              .matcher(new String(size.readAllBytes(), StandardCharsets.US_ASCII));
      return columns.find() ? columns.group(1) : "";
    } catch (IOException none) {
      return "";
    }
  }

  int tableWidth() {
    return columns.orElse(READABLE);
  }

  int textWidth() {
    return Math.min(READABLE, tableWidth());
  }

  String paragraph(String text) {
    return Lines.wrapped(text, textWidth());
  }

  String line(String text) {
    return Lines.wrapped(text, columns.orElse(Integer.MAX_VALUE));
  }

  /** A writer whose printed lines fit. */
  PrintWriter fitting(PrintWriter writer) {
    return new PrintWriter(writer, true) {
      @Override
      public void println(String text) {
        super.println(line(text));
      }
    };
  }
}
