package io.ximax.model.robust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.WorstCase;
import io.ximax.model.certificate.CertificateFile;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.FrequencyCertificate;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.modelfile.TestModels;
import io.ximax.model.stability.Subjects;
import io.ximax.model.system.CoupledSystem;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrequencyMethodTest {
  private static CoverMethod method(CoupledSystem system, ProofJournal journal) {
    Subject subject = Subjects.of(system);
    return new FrequencyMethod(
        system, subject, StateGroup.of(subject, system.uncertainty(), system.time()), journal);
  }

  /** Covers with no worst case known, so that the cover must find that too. */
  private static Evidence cover(CoupledSystem system, ProofJournal journal) {
    Aim aim = new Aim(system, RobustSystem.of(system)::worstSearch, 0);
    Evidence certificate = method(system, journal).fromZero(aim).certificate().orElseThrow();
    assertThat(Work.regardless(() -> Verifier.verify(certificate)).verified()).isTrue();
    return certificate;
  }

  private static CoupledSystem system(String text) {
    return TestModels.of(text.replace('~', '\n')).system();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          uncertain: {a: {nominal: 1, percent: 50}}~A: [[-a]]                                   | 0   | 2
          uncertain: {a: {nominal: 1, percent: 50}}~A: [[-a]]                                   | 0.5 | 1
          uncertain: {m: {nominal: 1, percent: 25}}~E: [[m]]~A: [[-1]]                          | 0   | 4
          uncertain: {a: {nominal: 0.5, min: 0.25, max: 0.6}}~dt: 1~A: [[a]]                    | 0   | 5
          uncertain: {a: {nominal: -0.5, min: -0.75, max: -0.5}}~dt: 1~A: [[a]]                 | 0   | 2
          uncertain: {a: {nominal: 0.25, percent: 20}}~dt: 2~A: [[0, 1], [-a, 0]]               | 0.125 | 7.130613
          uncertain: {z: {nominal: 1e-6, percent: 10}}~A: [[0, 1], [-1e4, -z]]                  | 0   | 10
          uncertain: {a: {nominal: 1, percent: 50}}~coupling: {name: xi, nominal: 1}~A: [[-a + xi]] | 0 | 0.6666667
          uncertain: {a: {nominal: 1, percent: 50}}~coupling: {name: xi, nominal: -2}~A: [[-a - xi]] | 0 | 0.8
          uncertain: {a: {nominal: 1, percent: 10}}~A: [[-a, 0, 0], [1, -2, 0], [0, a, 0.5 - a]] | 0  | 5
          uncertain: {k: {nominal: 1, percent: 25}}~neutral: 1~A: [[-k, k], [k, -k]]            | 0   | 4
          """)
  void reachesTheWorstCaseOfTextbookLoops(String model, double decay, double worst) {
    assertThat(Math.abs(cover(system(model).withDecay(decay), new ProofJournal()).end()))
        .isBetween(0.999 * worst, worst);
  }

  @Test
  void findsAPocketThatNoCornerShows() {
    String pocket =
        "uncertain: {p: {nominal: 0, min: -1, max: 1}}~A: [[0, 1], [-1, 1e-6 - (p - 0.7)^2]]";
    assertThat(cover(system(pocket), new ProofJournal()).end()).isBetween(0.999 * 0.699, 0.699);
  }

  @Test
  void provesTheNominalRangesAloneOrMeetsAnUnstablePoint() {
    List<double[]> met = new ArrayList<>();
    Evidence proof =
        method(system(Plants.HUB), new ProofJournal()).atNominal(met::add, 1).orElseThrow();
    assertThat(Verifier.verify(proof).verified()).isTrue();
    assertThat(List.of(proof.start(), proof.end())).containsOnly(1.0);
    assertThat(met).isEmpty();
    CoupledSystem wider = system(Plants.HUB.replace("percent: 20", "percent: 40"));
    assertThat(method(wider, new ProofJournal()).atNominal(met::add, 1)).isEmpty();
    assertThat(met).singleElement().satisfies(point -> assertThat(point[0]).isEqualTo(1));
  }

  @Test
  void aFlexibleHubTakesAFewCellsWhateverTheThreads() {
    List<String> files = new ArrayList<>();
    for (int threads : new int[] {1, 3}) {
      ForkJoinPool pool = new ForkJoinPool(threads);
      RobustSystem robust = RobustSystem.of(system(Plants.HUB));
      var cover = pool.submit(robust::fromZero).join();
      pool.shutdown();
      var certificate = (FrequencyCertificate) cover.certificate().orElseThrow();
      assertThat(cover.unstable().orElseThrow()[0]).isCloseTo(1.075968, withinPercentage(1e-4));
      assertThat(certificate.to()).isGreaterThan(0.999 * 1.075968);
      assertThat(certificate.covers().get(0).cells()).hasSizeLessThan(10);
      files.add(CertificateFile.toJson(certificate));
    }
    assertThat(files.get(1)).isEqualTo(files.get(0));
  }

  @Test
  void aStoppedCoverStillProvesAMargin() {
    RobustSystem robust = RobustSystem.of(system(Plants.HUB));
    RobustSystem.Cover cover = Work.current().until(() -> true).get(robust::fromZero);
    assertThat(cover.ending()).isEqualTo(RobustSystem.Ending.STOPPED);
    assertThat(cover.certificate().orElseThrow().end()).isBetween(0.01, 0.02);
    assertThat(Verifier.verify(cover.certificate().orElseThrow()).verified()).isTrue();
  }

  @Test
  void aCoverThatHasLittleTimeGoesByStages() {
    CoupledSystem system = system(Plants.HUB);
    List<String> phases = new ArrayList<>();
    DoubleSupplier left =
        () -> phases.stream().anyMatch(line -> line.contains("of 1.076")) ? 1 : 10;
    BooleanSupplier over =
        () -> phases.stream().anyMatch(line -> line.contains("with 0.5378 proved"));
    var cover = new Work(over, phases::add, left).get(RobustSystem.of(system)::fromZero);
    assertThat(cover.certificate().orElseThrow().end()).isGreaterThan(0.5);
    assertThat(phases).anyMatch(line -> line.matches(".* \\d+ cells closed and \\d+ open"));
  }

  @Test
  void aJournalSparesTheSearchAndIsNotTrusted() {
    CoupledSystem system = system(Plants.HUB);
    Subject subject = Subjects.of(system);
    ProofJournal first = new ProofJournal();
    Evidence whole =
        new RobustSystem(system, subject, first).fromZero().certificate().orElseThrow();
    double[] stored = first.numbers();

    ProofJournal again = new ProofJournal();
    again.restore(stored);
    Evidence resumed =
        new RobustSystem(system, subject, again).fromZero().certificate().orElseThrow();
    assertThat(again.numbers()).isEqualTo(stored);
    assertThat(CertificateFile.toJson(resumed)).isEqualTo(CertificateFile.toJson(whole));

    ProofJournal foreign = new ProofJournal();
    foreign.restore(Arrays.copyOf(stored, stored.length - 5));
    CoupledSystem other = system(Plants.HUB.replace("6.3*th'", "6.9*th'"));
    assertThat(cover(other, foreign).end())
        .isCloseTo(RobustSystem.of(other).estimate(), withinPercentage(0.1));
  }

  @Test
  void aResumedCoverThatIsStoppedAtOnceKeepsWhatItHad() {
    CoupledSystem system = system(Plants.HUB);
    ProofJournal first = new ProofJournal();
    Evidence whole =
        new RobustSystem(system, Subjects.of(system), first).fromZero().certificate().orElseThrow();
    RobustSystem resumed = new RobustSystem(system, Subjects.of(system), first);
    assertThat(
            Work.current()
                .until(() -> true)
                .get(resumed::fromZero)
                .certificate()
                .orElseThrow()
                .end())
        .isEqualTo(whole.end());
  }

  private static WorstCase worstOfFilter(double cutoff) {
    double[] butterworth = {1, 5.1258, 13.1371, 21.8462, 25.6884, 21.8462, 13.1371, 5.1258};
    StringBuilder text = new StringBuilder("uncertain:~");
    StringBuilder equation = new StringBuilder("states: [x]~equations: [x" + "'".repeat(8));
    for (int k = 0; k < 8; k++) {
      text.append(
          "  a%s: {nominal: %s, percent: 5}~"
              .formatted(k, butterworth[k] * Math.pow(cutoff, 8 - k)));
      equation.append(" + a%s*x%s".formatted(k, "'".repeat(k)));
    }
    String states = IntStream.range(0, 8).mapToObj(k -> "x" + "'".repeat(k)).toList().toString();
    String model = (text + equation.toString().replace("[x]", states) + " = 0]").replace('~', '\n');
    return Assessor.of(TestModels.of(model))
        .baseline(Criteria.FULL)
        .worstCase()
        .value()
        .orElseThrow();
  }

  @Test
  void theUnitOfTimeChangesNeitherTheWorstCaseNorItsSensitivities() {
    WorstCase slow = worstOfFilter(1);
    WorstCase fast = worstOfFilter(1e4);
    assertThat(fast.margin()).isCloseTo(slow.margin(), withinPercentage(1e-3));
    slow.sensitivity()
        .forEach(
            (name, share) ->
                assertThat(fast.sensitivity().get(name)).isCloseTo(share, within(1e-4)));
  }
}
