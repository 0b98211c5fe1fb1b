package io.ximax.model.certificate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ximax.model.InputException;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Certifier;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The verifier accepts what is true, and says where anything else fails. */
class VerifierTest {
  private static final double[][] ONE = {{1}};
  private static final Model SKYLAB = ModelFile.builtIn("skylab-active").compile();

  private static Certificate skylab(Criterion criterion) {
    return Certifier.certify(
        SKYLAB, Gain.values(SKYLAB.gains()), criterion, Analysis.of(SKYLAB.system()).baseline());
  }

  private static Verdict withPieces(Certificate certificate, Certificate.Piece... pieces) {
    return Verifier.verify(
        new Certificate(
            "",
            List.of(),
            Map.of(),
            certificate.e(),
            certificate.a(),
            certificate.decay(),
            List.of(pieces)));
  }

  /** The claim that x' = (c₀ + c₁ξ + …) x is stable from 0 to an end. */
  private static Verdict scalar(double end, double decay, double... coefficients) {
    List<double[][]> a = Arrays.stream(coefficients).mapToObj(c -> new double[][] {{c}}).toList();
    List<double[][]> one = Collections.singletonList(ONE);
    return Verifier.verify(
        new Certificate(
            "", List.of(), Map.of(), one, a, decay, List.of(new Certificate.Piece(0, end, one))));
  }

  private static void assertFails(Verdict verdict, String... words) {
    assertThat(verdict.verified()).isFalse();
    assertThat(verdict.explanation()).contains(words);
  }

  @Test
  void theLastBitDecides() {
    assertThat(scalar(Math.nextDown(1.0), 0, -1, 1).verified()).isTrue();
    assertFails(scalar(1, 0, -1, 1), "piece 1", "coupling of 1.0");
    assertThat(scalar(1, Math.nextDown(0.5), -1, 0.5).verified()).isTrue();
    assertFails(scalar(1, 0.5, -1, 0.5), "does not hold");
  }

  @Test
  void theInsideOfAPieceCountsToo() {
    assertThat(scalar(1, 0, Math.nextDown(-0.140625), 0.75, -1).verified()).isTrue();
    assertFails(scalar(1, 0, -0.140625, 0.75, -1), "coupling of 0.375");
    assertFails(scalar(1, 0, -1, 6, -9), "near a coupling of 0.333");
    assertFails(scalar(2, 0, -1, 0, 6.7501, -6.7501), "coupling of 0.66");
  }

  @Test
  void quadraticCertificateCannotBeStretched() {
    Certificate certificate = skylab(Criteria.QUADRATIC);
    Certificate.Piece piece = certificate.pieces().get(0);

    assertThat(certificate.end()).isBetween(-3.756154e-4, -0.999 * 3.756154e-4);
    assertFails(
        withPieces(certificate, new Certificate.Piece(0, 1.01 * piece.to(), piece.w())),
        "does not hold at a coupling of -3.79");
  }

  @ParameterizedTest
  @ValueSource(strings = {"classic", "weighted", "quadratic"})
  void noCertificateReachesPastTheExactMargin(String criterion) {
    Certificate certificate = skylab(Criteria.named(criterion));

    assertFails(
        withPieces(certificate, new Certificate.Piece(0, -2.02, certificate.pieces().get(0).w())),
        "does not hold");
  }

  @Test
  void piecesMustAdjoinFromZeroInOneDirection() {
    Certificate certificate = skylab(Criteria.QUADRATIC);
    BiFunction<Double, Double, Certificate.Piece> piece =
        (from, to) -> new Certificate.Piece(from, to, certificate.pieces().get(0).w());

    assertThat(
            withPieces(certificate, piece.apply(0.0, -1e-4), piece.apply(-1e-4, -2e-4)).verified())
        .isTrue();
    assertFails(
        withPieces(certificate, piece.apply(0.0, -1e-4), piece.apply(Math.nextDown(-1e-4), -2e-4)),
        "piece 2",
        "gap");
    assertFails(withPieces(certificate, piece.apply(-1e-9, -1e-4)), "piece 1", "gap");
    assertFails(
        withPieces(certificate, piece.apply(0.0, -1e-4), piece.apply(-1e-4, 1e-4)),
        "piece 2",
        "away from 0");
  }

  @Test
  void blocksMustBeSymmetricAndDefinite() {
    Certificate asymmetric = skylab(Criteria.CLASSIC);
    double[] row = asymmetric.pieces().get(0).w().get(1)[2];
    row[0] = Math.nextUp(row[0]);
    // A negative W satisfies the inequality of an unstable system.
    List<double[][]> one = Collections.singletonList(ONE);
    Certificate unstable =
        new Certificate(
            "",
            List.of(),
            Map.of(),
            one,
            one,
            0,
            List.of(new Certificate.Piece(0, 1, Collections.singletonList(new double[][] {{-1}}))));

    assertFails(Verifier.verify(asymmetric), "block 2 of W is not symmetric at row 3, column 1");
    assertFails(Verifier.verify(unstable), "block 1 of W is not positive definite");
  }

  @Test
  void fileRoundTripsExactly(@TempDir Path folder) throws IOException {
    String json = CertificateFile.toJson(skylab(Criteria.WEIGHTED));

    assertThat(
            CertificateFile.toJson(
                CertificateFile.read(Files.writeString(folder.resolve("c.json"), json))))
        .isEqualTo(json);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"decay\":0|\"decay\":-1|decay", "\"decay\":0,||decay is missing",
            "[[[-1]]]|[[[-1,0]]]|not square", "[[[-1]]]|[[[\"-1\"]]]|must be a number",
        "[[[-1]]]|[[[-1e999]]]|not finite", "[[[2]]]|[[[2]],[[2]]]|cover 2 states",
            "\"format\":1|\"format\":4|use a newer ximax", "}]}|}]|not valid JSON",
        "\"to\":1|\"to\":1,\"to\":9|Duplicate"
      })
  void malformedFileIsBadInput(
      String part, String replacement, String message, @TempDir Path folder) throws IOException {
    String sound =
        "{\"format\":1,\"decay\":0,\"E\":[[[1]]],\"A\":[[[-1]]],\"pieces\":[{\"from\":0,\"to\":1,\"W\":[[[2]]]}]}";
    Path file =
        Files.writeString(
            folder.resolve("c.json"), sound.replace(part, replacement == null ? "" : replacement));

    assertThatThrownBy(() -> CertificateFile.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
