package io.ximax.model.certificate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ximax.model.InputException;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.modelfile.ModelFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Certificates with a W that moves, and witnesses: each fault in one is found. */
class FormatTwoTest {
  private static final String OSCILLATORS =
      "subsystems: 2 x 2\nA: [[0, 1, 0, 0], [-2, -0.2, 1, 0], [0, 0, 0, 1], [1, 0, -3, -0.2]]";

  /** Two scalars of which the first drives the second. Each is stable up to ξ = 1. */
  private static final String CASCADE =
      """
      {"format":2,"decay":0,"E":[[[1,0],[0,1]]],"A":[[[-1,0],[5,-1]],[[1,0],[0,1]]],"groups":[
      {"states":[1],"cells":[{"from":0,"to":0.5,"W":[[[1]],[[2]]]},{"from":0.5,"to":0.9,"W":[[[3]]]}]},
      {"states":[2],"cells":[{"from":0,"to":0.8,"W":[[[1]]]}]}]}\
      """;

  private static final String WITNESS =
      """
      {"format":2,"decay":0,"E":[[[1]]],"A":[[[-1]],[[1]]],"groups":[{"states":[1]}],
      "witness":{"at":2,"group":1,"level":0,"X":[[-1]],"v":[1]}}\
      """;

  @TempDir private Path folder;

  private Evidence read(String json) throws IOException {
    return CertificateFile.readEvidence(Files.writeString(folder.resolve("c.json"), json));
  }

  private static CellCertificate proof(String model) {
    return (CellCertificate)
        Assessor.of(ModelFile.parse(model).compile())
            .baseline(Criteria.FULL)
            .certificate()
            .value()
            .orElseThrow();
  }

  private static Verdict verifyChanged(int index, UnaryOperator<CellCertificate.Cell> change) {
    CellCertificate sound = proof(OSCILLATORS);
    CellCertificate.Group group = sound.groups().get(0);
    List<CellCertificate.Cell> cells = new ArrayList<>(group.cells());
    int position = Math.floorMod(index, cells.size());
    cells.set(position, change.apply(cells.get(position)));
    return Verifier.verify(
        new CellCertificate(
            sound.subject(), List.of(new CellCertificate.Group(group.states(), cells))));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        OSCILLATORS,
        "dt: 0.1\nsubsystems: [1, 1]\nA: [[0.9, 0.1], [0.04, 0.8]]",
        "neutral: 1\nA: [[0, 1, 0, 0], [-3, -1, 3, 0], [0, 0, 0, 1], [2, 0, -2, -0.8]]"
      })
  void certificateSurvivesItsFile(String model) throws IOException {
    String json = CertificateFile.toJson(proof(model));

    assertThat(Verifier.verify(read(json)).verified()).isTrue();
    assertThat(CertificateFile.toJson(read(json))).isEqualTo(json);
  }

  @Test
  void stretchPastTheExactMarginIsRejected() {
    double beyond = Math.sqrt(6) * (1 + 1e-9);

    assertThat(verifyChanged(-1, cell -> cell).verified()).isTrue();
    assertThat(verifyChanged(-1, cell -> new CellCertificate.Cell(cell.from(), beyond, cell.w())))
        .matches(verdict -> !verdict.verified() && verdict.explanation().contains("does not hold"));
  }

  @Test
  void gapOfOneBitIsRejected() {
    assertThat(
            verifyChanged(
                2, cell -> new CellCertificate.Cell(Math.nextUp(cell.from()), cell.to(), cell.w())))
        .matches(verdict -> !verdict.verified() && verdict.explanation().contains("gap"));
  }

  @Test
  void indefiniteVertexIsRejected() {
    double[][] indefinite = Matrices.toRows(CommonOps_DDRM.diag(1, 1, -1e-30, 1));

    assertThat(
            verifyChanged(
                2,
                cell ->
                    new CellCertificate.Cell(
                        cell.from(), cell.to(), List.of(cell.w().get(0), indefinite))))
        .matches(
            verdict ->
                !verdict.verified() && verdict.explanation().contains("vertex 2 is not positive"));
  }

  @Test
  void claimIsWhatAllGroupsCover() throws IOException {
    assertThat(Verifier.verify(read(CASCADE)))
        .isEqualTo(new Verdict(true, "stable for every constant coupling from 0 to 0.8"));
    assertThat(Verifier.verify(read(WITNESS)))
        .isEqualTo(new Verdict(true, "unstable at a coupling of 2.0"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[[-1,0],[5,-1]]|[[-1,1e-300],[5,-1]]|not block triangular",
        "\"to\":0.8|\"to\":1|does not hold",
        "\"decay\":0|\"decay\":0.15|does not hold",
        "\"decay\":0|\"decay\":0,\"dt\":1,\"radius\":1|does not hold",
        "\"to\":0.8,\"W\":[[[1]]]}|\"to\":0.8,\"W\":[[[1]]]},{\"from\":1,\"to\":1,\"W\":[]}|gap",
        "\"from\":0,\"to\":0.8,\"W\":[[[1]]]|\"from\":1,\"to\":1,\"W\":[]|Routh",
        "\"at\":2|\"at\":1|does not hold",
        "\"level\":0|\"level\":-3|stable side",
        "\"v\":[1]|\"v\":[0]|not negative"
      })
  void falseClaimIsRejected(String part, String replacement, String reason) throws IOException {
    String json = (CASCADE.contains(part) ? CASCADE : WITNESS).replace(part, replacement);

    assertThat(Verifier.verify(read(json)))
        .matches(verdict -> !verdict.verified() && verdict.explanation().contains(reason));
  }

  @Test
  void intervalNeedsItsW() {
    assertThatThrownBy(() -> read(CASCADE.replace("[[[3]]]", "[]")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("must be one point");
  }

  @Test
  void groupsMustHoldEveryState() {
    assertThatThrownBy(() -> read(CASCADE.replace("\"states\":[2]", "\"states\":[1]")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("each of the 2 states once");
  }
}
