package io.ximax.studies.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The verifier against release 1.1.0, on seeded edits of every stored certificate.
 *
 * <p>Only that release may write the stored outcomes. After a change to {@link CertificateEdits},
 * build it, compile these tests, and run in {@code studies/src/test/resources}:
 *
 * <pre>
 * java -cp RELEASE/studies/target/ximax.jar:../../../target/test-classes \
 *     io.ximax.studies.cli.Outcomes 60 format-1 format-2 &gt; outcomes-1.1.0.txt
 * </pre>
 */
class ReleasedOutcomesTest {
  private static final Path FOLDER = Path.of("src/test/resources");

  /**
   * What the release let pass and is now rejected on purpose, as {@link StoredCertificatesTest}
   * shows.
   */
  private static final List<String> STRICTER =
      List.of("format 1 has no", "other side of 0", "E is singular");

  static List<String> lines() throws IOException {
    return Files.readAllLines(FOLDER.resolve("outcomes-1.1.0.txt"));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("lines")
  void eachEditHasTheOutcomeThatTheReleaseGave(String line, @TempDir Path scratch)
      throws IOException {
    String released = line.split(" ")[0];
    Path file = FOLDER.resolve(line.split(" ")[1]);

    List<Outcomes.Outcome> outcomes =
        Outcomes.of(file, released.length() - 1, scratch.resolve("edited.json"));

    for (int k = 0; k < released.length(); k++) {
      Outcomes.Outcome outcome = outcomes.get(k);
      if (outcome.letter() == 'V' || STRICTER.stream().noneMatch(outcome.explanation()::contains)) {
        assertThat(outcome.letter())
            .as("edit %s of %s: %s", k, file, outcome.explanation())
            .isEqualTo(released.charAt(k));
      }
    }
  }

  @Test
  void everyOutcomeIsWellRepresented() throws IOException {
    String all = lines().stream().map(line -> line.split(" ")[0]).collect(Collectors.joining());

    assertThat(all.replaceAll("[^V]", "")).hasSizeGreaterThan(all.length() / 4);
    assertThat(all.replaceAll("[^N]", "")).hasSizeGreaterThan(all.length() / 4);
    assertThat(all.replaceAll("[^M]", "")).hasSizeGreaterThan(all.length() / 25);
  }
}
