package io.ximax.model.certificate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ximax.model.InputException;
import io.ximax.model.algebra.Dyadic;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What only format 3 can express: exact coefficients, and a witness without a matrix. */
class FormatThreeTest {
  @TempDir private Path folder;

  private Evidence read(String text) throws IOException {
    return CertificateFile.readEvidence(
        Files.writeString(folder.resolve("c.json"), text.replace('\'', '"')));
  }

  /** x' = (a − ξ) x, from ξ = 1 to 2. */
  private static String scalar(int format, String a) {
    return """
    {'format': %s, 'decay': 0, 'E': [[[1]]], 'A': [{'order': 1, 'rows': [1], 'columns': [1], 'values': ['%s']}, [[-1]]],
     'groups': [{'states': [1], 'cells': [{'from': 1, 'to': 2, 'W': [[[1]]]}]}]}
    """
        .formatted(format, a);
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 1})
  void aCoefficientCountsToItsLastBit(int excess) throws IOException {
    String nearOne = BigInteger.ONE.shiftLeft(2000).add(BigInteger.valueOf(excess)) + "*2^-2000";
    Evidence evidence = read(scalar(3, nearOne));

    assertThat(Verifier.verify(evidence).verified()).isEqualTo(excess < 0);
    assertThat(CertificateFile.toJson(evidence)).contains(nearOne);
  }

  @ParameterizedTest
  @CsvSource({
    "2,1*2^-2000,needs format 3",
    "3,1/3,must be a number",
    "3,1*2^-99999,more bits",
    "3,1*2^2000,not finite"
  })
  void aCoefficientThatCannotStandIsRefused(int format, String a, String message) {
    assertThatThrownBy(() -> read(scalar(format, a)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1|[[0, 1], [-1, 1e-20]]|1e-30|true",
        "1|[[0, 1], [-1, 0]]|1e-30|false",
        "1|[[0, 1], [-1, 0]]|0|false",
        "1|[[0, 1], [-1, -1e-20]]|1e-30|false",
        "0|[[-1, 0], [0, -1]]|1e-30|false"
      })
  void routhsTableRefutesOnlyAModeBeyondTheBoundary(int e, String a, double level, boolean unstable)
      throws IOException {
    Evidence witness =
        read(
            """
            {'format': 3, 'decay': 0, 'E': [[[1, 0], [0, %s]]], 'A': [%s], 'groups': [{'states': [1, 2]}],
             'witness': {'at': 1, 'group': 1, 'level': %s}}
            """
                .formatted(e, a, level));

    assertThat(Verifier.verify(witness).verified()).isEqualTo(unstable);
  }

  @Test
  void theNearestDoubleIsThatOfTheExactNumber() {
    Random random = new Random(1);
    for (int trial = 0; trial < 2000; trial++) {
      double a = random.nextGaussian();
      double b = Math.scalb(random.nextGaussian(), -random.nextInt(120));

      assertThat(Dyadic.of(a).times(Dyadic.of(b)).toDouble()).isEqualTo(a * b);
      assertThat(Dyadic.difference(a, b).toDouble()).isEqualTo(a - b);
    }
  }
}
