package io.ximax.studies.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.ximax.studies.Ximax;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A certificate of every kind that release 1.1.0 wrote, beside its model, and a copy of each with
 * one change that the release rejected. Never regenerate them.
 */
class StoredCertificatesTest {
  private static final Path FOLDER = Path.of("src/test/resources/format-2/certificates");

  static Stream<String> kinds() {
    return Stream.of(FOLDER.toFile().list())
        .filter(name -> name.endsWith(".yaml"))
        .map(name -> name.replace(".yaml", ""));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void verifiesAgainstItsModel(String kind) {
    Ximax.Result result =
        Ximax.run(
            "verify", FOLDER.resolve(kind + ".json"), "--model", FOLDER.resolve(kind + ".yaml"));

    assertThat(result.out()).startsWith("Verified");
    assertThat(result.code()).isZero();
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void isRejectedOnceTamperedWith(String kind) {
    Ximax.Result result = Ximax.run("verify", FOLDER.resolve("tampered/" + kind + ".json"));

    assertThat(result.out()).startsWith("NOT verified");
    assertThat(result.code()).isEqualTo(1);
  }
}
