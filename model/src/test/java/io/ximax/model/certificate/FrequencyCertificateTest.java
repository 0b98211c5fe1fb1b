package io.ximax.model.certificate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ximax.model.InputException;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.ModelMatch;
import io.ximax.model.certificate.subject.Interconnection;
import io.ximax.model.certificate.subject.LoopEquations;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.certificate.subject.Tiling;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.frequency.FrequencyProver;
import io.ximax.model.frequency.GroupBlocks;
import io.ximax.model.frequency.Realization;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.modelfile.TestModels;
import io.ximax.model.robust.Plants;
import io.ximax.model.stability.Subjects;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A proof over frequency, as it is written and with each of its parts spoilt. */
class FrequencyCertificateTest {
  private static final Model HUB = TestModels.of(Plants.HUB);
  private static final FrequencyCertificate PROOF =
      (FrequencyCertificate)
          Assessor.of(HUB).baseline(Criteria.FULL).certificate().value().orElseThrow();
  private static final FrequencyCertificate.Cover COVER = PROOF.covers().get(0);

  @TempDir Path folder;

  private static String rejection(Evidence evidence) {
    Verdict verdict = Verifier.verify(evidence);
    assertThat(verdict.verified()).isFalse();
    return verdict.explanation();
  }

  private static FrequencyCertificate with(
      List<double[][]> anchor, Interconnection channels, List<FrequencyCertificate.Cell> cells) {
    return new FrequencyCertificate(
        PROOF.subject(),
        PROOF.uncertainty(),
        0,
        PROOF.to(),
        List.of(
            new FrequencyCertificate.Cover(
                COVER.states(),
                new FrequencyCertificate.Anchor(anchor, List.of()),
                channels,
                List.of(),
                cells)));
  }

  private static FrequencyCertificate withEach(UnaryOperator<FrequencyCertificate.Cell> change) {
    return with(COVER.anchor().w(), COVER.channels(), COVER.cells().stream().map(change).toList());
  }

  private static FrequencyCertificate.Cell on(
      FrequencyCertificate.Cell cell, Region box, double from) {
    return new FrequencyCertificate.Cell(
        box, from, cell.to(), cell.first(), cell.last(), cell.enclosures(), cell.v(), cell.y());
  }

  private Evidence edited(String from, String to) throws IOException {
    String text = CertificateFile.toJson(PROOF);
    assertThat(text).containsPattern(from);
    return CertificateFile.readEvidence(
        Files.writeString(folder.resolve("certificate.json"), text.replaceFirst(from, to)));
  }

  @Test
  void aFileIsVerifiedAndTiedToItsModel() throws IOException {
    Evidence read = edited("\"format\" ?: ?3", "$0");
    assertThat(CertificateFile.toJson(read)).isEqualTo(CertificateFile.toJson(PROOF));
    assertThat(Verifier.verify(read).verified()).isTrue();
    assertThat(ModelMatch.of(read, HUB).difference()).isEmpty();
    assertThat(ModelMatch.of(read, TestModels.of(Plants.HUB.replace("2*z1", "3*z1"))).difference())
        .isPresent();
    assertThatThrownBy(() -> edited("\"format\" ?: ?3", "\"format\": 2"))
        .hasMessageContaining("needs format 3");
  }

  @Test
  void aGapOfOneDoubleInFrequencyIsRejected() {
    assertThat(rejection(withEach(cell -> on(cell, cell.box(), Math.nextUp(cell.from())))))
        .contains("do not cover");
  }

  @Test
  void eachCellIsNeeded() {
    for (FrequencyCertificate.Cell missing : COVER.cells()) {
      var others = COVER.cells().stream().filter(cell -> !cell.equals(missing)).toList();
      assertThat(rejection(with(COVER.anchor().w(), COVER.channels(), others)))
          .contains("do not cover");
    }
    assertThat(rejection(with(COVER.anchor().w(), COVER.channels(), List.of())))
        .contains("do not cover");
  }

  @Test
  void aMissingPartOfTheBoxIsRejected() {
    assertThat(
            rejection(
                withEach(
                    cell -> on(cell, cell.box().with(3, 0, cell.box().high()[3]), cell.from()))))
        .contains("do not cover");
  }

  @Test
  void aWidenedRangeIsRejectedWhetherOrNotTheCellsFollow() throws IOException {
    assertThat(rejection(edited("\"min\" ?: ?0.8", "\"min\": 0.79"))).contains("do not cover");
    Region wider = Region.of(PROOF.uncertainty(), 0, 1.077, true);
    var cells = withEach(cell -> on(cell, wider, cell.from()));
    assertThat(
            rejection(
                new FrequencyCertificate(
                    PROOF.subject(), PROOF.uncertainty(), 0, 1.077, cells.covers())))
        .contains("the inequality does not hold");
  }

  @Test
  void aMissingOrForeignAnchorIsRejected() {
    assertThatThrownBy(() -> edited("\"anchor\"", "\"other\"")).isInstanceOf(InputException.class);
    var identity = List.<double[][]>of(Matrices.toRows(Matrices.identity(COVER.states().length)));
    assertThat(rejection(with(identity, COVER.channels(), COVER.cells())))
        .contains("the anchor fails");
  }

  /**
   * The mirror image of a stable system has no mode on the axis either, and only its anchor fails.
   */
  @Test
  void aCoverAloneProvesNothing() {
    CoupledSystem unstable =
        TestModels.of("uncertain: {a: {nominal: 1, percent: 50}}\nA: [[a]]").system();
    Subject subject = Subjects.of(unstable);
    LoopEquations loop = LoopEquations.of(subject, unstable.uncertainty(), new int[] {0});
    Interconnection channels = Realization.of(loop).orElseThrow();
    var prover =
        new FrequencyProver(
            new GroupBlocks(subject, unstable.uncertainty(), loop, channels),
            Matrices.identity(1),
            FrequencyInequality.of(subject, unstable.uncertainty(), loop, channels).orElseThrow());
    Region box = Region.of(unstable.uncertainty(), 0, 1, true);
    var cells =
        Stream.of(Tiling.onBand(box, 0, 1), Tiling.onBand(box, 1, Double.POSITIVE_INFINITY))
            .map(
                extent ->
                    ((FrequencyProver.Closed)
                            prover.attempt(
                                extent, new double[0], GroupBlocks.NO_PORTS, new LongAdder()))
                        .cell())
            .toList();
    var cover =
        new FrequencyCertificate.Cover(
            new int[] {0},
            new FrequencyCertificate.Anchor(List.of(), List.of()),
            channels,
            List.of(),
            cells);
    assertThat(
            rejection(
                new FrequencyCertificate(subject, unstable.uncertainty(), 0, 1, List.of(cover))))
        .contains("the anchor fails");
  }

  @Test
  void aConstantParameterMayNotBeRelabelledAsVarying() throws IOException {
    assertThat(rejection(edited("\"varying\" ?: ?false", "\"varying\": true")))
        .contains("vary in time");
  }

  @Test
  void channelsThatLeaveOutAParameterAreChargedForIt() {
    Model steeper = TestModels.of(Plants.HUB.replace("J*th''", "(1 + 3*(J - 1))*th''"));
    assertThat(rejection(PROOF.about(PROOF.subject(), steeper.system().uncertainty())))
        .contains("the inequality does not hold");
  }

  @Test
  void aScalingMustBePositive() {
    UnaryOperator<FrequencyCertificate.Parts> zero =
        block ->
            new FrequencyCertificate.Parts(
                new double[block.re().length][block.re().length], block.im());
    assertThat(
            rejection(
                withEach(
                    cell ->
                        new FrequencyCertificate.Cell(
                            cell.box(),
                            cell.from(),
                            cell.to(),
                            cell.first().stream().map(zero).toList(),
                            cell.last(),
                            cell.enclosures(),
                            cell.v(),
                            cell.y()))))
        .contains("X is not positive definite");
  }

  @Test
  void aSecondProofBesideTheCoversIsRefused() {
    assertThatThrownBy(() -> edited("\"covers\"", "\"groups\": [], $0"))
        .hasMessageContaining("either covers or groups");
  }

  @Test
  void cellsWithoutAChannelAreRefused() {
    int n = COVER.states().length;
    var none =
        new Interconnection(
            new int[0], new Triplets(0, 2 * n, List.of()), new Triplets(n, 0, List.of()));
    assertThatThrownBy(() -> with(COVER.anchor().w(), none, COVER.cells()))
        .hasMessageContaining("needs a channel");
  }
}
