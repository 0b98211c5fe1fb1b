package io.ximax.model.certificate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Graph;
import io.ximax.model.InputException;
import io.ximax.model.certificate.exact.CheckBudget;
import io.ximax.model.certificate.exact.ExactForm;
import io.ximax.model.certificate.subject.CompressedMatrix;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.linalg.Matrices;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The sparse check against the dense exact one, which decides every case. */
class SparseProofTest {
  @TempDir private Path folder;

  /** A random network whose subsystems lie in units far apart, with W = I in even ones. */
  private record Network(Subject subject, List<double[][]> w, int[] exponents) {
    static Network random(Random random, boolean discrete) {
      int count = 2 + random.nextInt(7);
      int[] sizes = random.ints(count, 1, 4).toArray();
      int[] owners = new BlockLayout(sizes, Graph.diagonal(count)).owners();
      int n = owners.length;
      int[] exponents = random.ints(count, -100, 100).map(e -> 2 * e).toArray();
      boolean[] linked = new boolean[count * count];
      IntStream.range(0, linked.length).forEach(k -> linked[k] = random.nextInt(3) == 0);
      double[][][] a = new double[2 + random.nextInt(2)][n][n];
      double[][][] e = new double[1 + random.nextInt(2)][n][n];
      for (int k = 0; k < n * n; k++) {
        int i = k / n;
        int j = k % n;
        double unit = Math.scalb(1.0, (exponents[owners[i]] - exponents[owners[j]]) / 2);
        a[0][i][j] =
            owners[i] == owners[j]
                ? 0.1 * random.nextGaussian() - (i == j && !discrete ? 1 : 0)
                : 0;
        e[0][i][j] = i == j ? 1 : 0;
        for (int power = 1; linked[owners[i] * count + owners[j]] && power < 3; power++) {
          if (power < a.length) {
            a[power][i][j] = unit * random.nextGaussian();
          }
          if (power < e.length) {
            e[power][i][j] = 0.2 * unit * random.nextGaussian();
          }
        }
      }
      return new Network(
          new Subject(
              "",
              List.of(),
              Map.of(),
              Arrays.stream(e).map(CompressedMatrix::of).toList(),
              Arrays.stream(a).map(CompressedMatrix::of).toList(),
              0.1,
              discrete ? 1 : 0,
              discrete ? 0.9 : 1,
              null),
          Arrays.stream(sizes).mapToObj(size -> Matrices.toRows(Matrices.identity(size))).toList(),
          exponents);
    }

    private Pencil upTo(double end) {
      return Pencil.on(
          subject, IntStream.range(0, subject.order()).toArray(), 0, end, subject.boundary());
    }

    private List<List<RobustCertificate.Scaled>> function() {
      return List.of(new BlockCertificate.Piece(0, 1, w, exponents).w());
    }

    boolean holdsBlockwise(double end) {
      return ExactForm.checkBlockwise(
              LyapunovInequality.inBlocks(upTo(end), function(), new int[0], List.of(), List.of())
                  .matrix(),
              CheckBudget.full())
          == null;
    }

    boolean holdsDensely(double end) {
      return ExactForm.checkDensely(LyapunovInequality.dense(upTo(end), function()), 2000, true)
          == null;
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void provesUpToTheEdgeAndNeverPastIt(boolean discrete) {
    Random random = new Random(1);
    int edges = 0;
    for (int trial = 0; trial < 15; trial++) {
      Network network = Network.random(random, discrete);
      double holds = 0;
      double fails = 4;
      for (int round = 0; round < 50; round++) {
        double middle = 0.5 * (holds + fails);
        boolean proved = network.holdsBlockwise(middle);
        holds = proved ? middle : holds;
        fails = proved ? fails : middle;
      }

      assertThat(network.holdsDensely(holds)).isTrue();
      if (fails < 4) {
        assertThat(network.holdsDensely(holds * (1 + 1e-9))).isFalse();
        edges++;
      }
    }
    assertThat(edges).isGreaterThan(10);
  }

  /** x_i' = −x_i + 10 ξ x_(i−1), whose W grows a hundredfold and more with each state. */
  private static BlockCertificate cascade(int step, double end) {
    int n = 400;
    Subject subject =
        new Subject(
            "cascade",
            List.of(),
            Map.of(),
            List.of(
                CompressedMatrix.of(
                    n, entries -> IntStream.range(0, n).forEach(i -> entries.add(i, i, 1)))),
            List.of(
                CompressedMatrix.of(
                    n, entries -> IntStream.range(0, n).forEach(i -> entries.add(i, i, -1))),
                CompressedMatrix.of(
                    n, entries -> IntStream.range(1, n).forEach(i -> entries.add(i, i - 1, 10)))),
            0,
            0,
            1,
            null);
    return new BlockCertificate(
        subject,
        List.of(
            new BlockCertificate.Piece(
                0,
                end,
                Collections.nCopies(n, new double[][] {{1}}),
                IntStream.range(0, n).map(i -> step * i).toArray())));
  }

  private Verdict verify(String json) throws IOException {
    return Verifier.verify(
        CertificateFile.readEvidence(Files.writeString(folder.resolve("c.json"), json)));
  }

  @Test
  void exponentsCarryAProofBeyondTheRangeOfDoubles() throws IOException {
    String json = CertificateFile.toJson(cascade(8, 1.6));

    assertThat(json).contains("\"format\" : 2", "\"columns\"", "\"exponents\"");
    assertThat(verify(json))
        .isEqualTo(new Verdict(true, "stable for every coupling from 0 to 1.6"));
    assertThat(verify(CertificateFile.toJson(cascade(8, 1.601))).explanation())
        .contains("does not hold at a coupling of 1.601");
    assertThat(verify(CertificateFile.toJson(cascade(6, 1.6))).verified()).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"rows\" : [ 1, 2, | \"rows\" : [ 1, 401, | outside its sparse matrix",
        "\"rows\" : [ 1, 2, | \"rows\" : [ 1, | a row and a column for each value",
        "[ 1, 2, 3, | [ 1, 1, 3, | gives an entry twice",
        "\"order\" : 400 | \"order\" : 4e9 | a whole number from 1 to",
        "\"exponents\" : [ 0, | \"exponents\" : [ | an exponent for each block",
        "\"exponents\" : [ 0, | \"exponents\" : [ 0.5, | whole numbers",
        "\"exponents\" : [ 0, | \"exponents\" : [ 2e9, | the exponent of a block of W",
        "\"pieces\" | \"groups\" : [], \"pieces\" | either pieces or groups"
      })
  void malformedSparseFileIsRefused(String text, String replacement, String message) {
    String json = CertificateFile.toJson(cascade(8, 1)).replace(text, replacement);

    assertThatThrownBy(() -> verify(json))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
