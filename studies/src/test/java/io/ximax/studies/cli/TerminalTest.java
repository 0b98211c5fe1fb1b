package io.ximax.studies.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.ximax.model.modelfile.ModelFile;
import io.ximax.studies.Ximax;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Output that fits its terminal, and the help. */
class TerminalTest {
  private static final Pattern NUMBER = Pattern.compile("\\d+\\.\\d+(e-?\\d+)?");

  @TempDir private static Path folder;

  @BeforeAll
  static void copyReference() throws IOException {
    for (String study : List.of("skylab", "tether", "boom")) {
      Ximax.copy(Ximax.ROOT.resolve("results/reference").resolve(study), folder.resolve(study));
    }
  }

  /** Both streams, without the paths, which are never broken. */
  private static String printed(String command, int columns) {
    StringWriter text = new StringWriter();
    PrintWriter both = new PrintWriter(text);
    Main.execute(
        Stream.of(command.split(" "))
            .map(word -> word.replace("@", folder + File.separator))
            .toArray(String[]::new),
        both,
        both,
        new Terminal(OptionalInt.of(columns)));
    return text.toString().replace(folder.toString(), "");
  }

  private static Set<String> numbers(String text) {
    return NUMBER.matcher(text).results().map(MatchResult::group).collect(Collectors.toSet());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "report @skylab",
        "report @tether",
        "report @boom",
        "analyze skylab-active",
        "analyze nothing",
        "models",
        "help optimize"
      })
  void everyLineFitsAndNoNumberIsLostOrCut(String command) {
    for (int columns : new int[] {60, 80, 132}) {
      String text = printed(command, columns);

      assertThat(text.lines()).isNotEmpty().allMatch(line -> line.length() <= columns);
      assertThat(numbers(text)).isEqualTo(numbers(printed(command, 1000)));
    }
  }

  @Test
  void whatAProgramReadsIsNeverBroken() {
    assertThat(printed("models skylab-active", 40))
        .isEqualTo(ModelFile.builtInText("skylab-active"));
    assertThat(printed("models --json", 40)).isEqualTo(printed("models --json", 1000));
  }

  @Test
  void aProcessTakesItsWidthFromColumns() throws Exception {
    assumeTrue(File.separatorChar == '/', "needs env");
    List<String> command =
        Stream.concat(
                Stream.of("env", "COLUMNS=57"), Ximax.java(Main.class.getName(), "models").stream())
            .toList();

    assertThat(Ximax.launch(folder, command).await().out().lines().mapToInt(String::length).max())
        .hasValue(57);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"analyze", "optimize", "run", "resume", "report", "verify", "models", "help"})
  void everyCommandHasHelpWithAnExampleThatItTakes(String command) {
    Ximax.Result help = Ximax.run("help", command);
    List<String> examples =
        help.out().lines().dropWhile(line -> !line.equals("Examples:")).skip(1).toList();

    assertThat(help.code()).isZero();
    assertThat(help.out()).isEqualTo(Ximax.run(command, "--help").out());
    assertThat(Ximax.run("help").out()).contains("  " + command + " ");
    assertThat(examples).isNotEmpty().allMatch(example -> example.startsWith("  ximax " + command));
    assertThat(
            examples.stream()
                .flatMap(example -> Stream.of(example.split(" ")))
                .filter(word -> word.startsWith("--")))
        .allMatch(option -> help.out().contains("[" + option));
  }
}
