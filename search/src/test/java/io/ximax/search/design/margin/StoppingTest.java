package io.ximax.search.design.margin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.model.Note;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.Stability;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.Model;
import io.ximax.search.checkpoint.Checkpoint;
import io.ximax.search.checkpoint.CheckpointStore;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.optimizer.Budget;
import io.ximax.search.optimizer.Outcome;
import io.ximax.search.optimizer.Search;
import io.ximax.search.optimizer.Variable;
import io.ximax.work.Work;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Work that is stopped at any of its checks. A count of them stands in for the clock. */
class StoppingTest {
  @TempDir private Path folder;

  private record Run(MarginDesign design, Checkpoint checkpoint, long checks) {}

  private static Run run(MarginProblem problem, long mostChecks, Checkpoint from) {
    AtomicLong checks = new AtomicLong();
    DesignProblem<MarginDesign> posed = problem.searchedBy("auto");
    Search search =
        new Search(posed, posed.optimizer(), 1, 2, Budget.ofEvaluations(10))
            .resume(from, warning -> {});
    MarginDesign design =
        new Work(() -> checks.incrementAndGet() > mostChecks, phase -> {})
            .get(
                () -> {
                  Outcome outcome = search.run(new ForkJoinPool(1));
                  return search.withinBudget(() -> posed.design(outcome.point()));
                });
    return new Run(design, search.checkpoint(), checks.get());
  }

  @ParameterizedTest
  @ValueSource(strings = {"classic", "weighted", "quadratic"})
  void stoppedSearchGivesItsBestDesignCertifiedAndResumesFromIt(String criterion)
      throws IOException {
    Networks network = Networks.chain(12);
    IntStream.range(1, 12)
        .forEach(i -> network.add(2 * i + 1, 2 * i - 1, 0.6).add(2 * i, 2 * i, -0.1 * i));
    MarginProblem problem =
        new MarginProblem(network.compile(folder, "", 2), Criteria.named(criterion), 0, true);
    Run whole = run(problem, Long.MAX_VALUE, Checkpoint.EMPTY);
    double optimum = whole.design.margin().value();
    double before = 0;
    CheckpointStore store = new CheckpointStore(folder);

    for (double share : new double[] {0, 0.05, 0.3, 0.6, 0.9}) {
      Run cut = run(problem, (long) (share * whole.checks), Checkpoint.EMPTY);
      Assessment assessment = cut.design.assess();
      store.save(cut.checkpoint);

      assertThat(cut.design.margin().value()).isPositive().isBetween(before, optimum);
      assertThat(assessment.certificate().value()).isPresent();
      assertThat(assessment.notes()).extracting(Note::code).contains(Note.Code.OUT_OF_TIME);
      before = cut.design.margin().value();
    }

    Checkpoint stored = store.load(warning -> {});
    assertThat(before).isGreaterThan(run(problem, 0, Checkpoint.EMPTY).design.margin().value());
    assertThat(run(problem, 0, stored).design.margin().value())
        .isCloseTo(before, withinPercentage(1e-8));
    assertThat(run(problem, Long.MAX_VALUE, stored).design.margin().value())
        .isCloseTo(optimum, withinPercentage(0.05));
  }

  @ParameterizedTest
  @CsvSource({"classic, 0", "weighted, 0.05", "quadratic, 0", "quadratic, 0.05", "full, 0"})
  void allThatARunReportsCanStillBeFormedOnceItsTimeIsOver(String criterion, double period)
      throws IOException {
    DMatrixRMaj mass = Matrices.scaled(1.01, Matrices.identity(24));
    String keys =
        "E: " + Arrays.deepToString(Matrices.toRows(mass)) + (period > 0 ? "\ndt: " + period : "");
    Networks chain = period > 0 ? Networks.chain(12).sampled(period) : Networks.chain(12);
    DesignProblem<MarginDesign> posed =
        new MarginProblem(chain.compile(folder, keys), Criteria.named(criterion), 0, true)
            .searchedBy("auto");
    double[] start = posed.variables().stream().mapToDouble(Variable::start).toArray();

    new Work(() -> true, phase -> {})
        .run(
            () -> {
              MarginDesign design = posed.design(start);

              assertThat(design.assess().certificate().value()).isPresent();
              assertThat(design.margin().value()).isPositive();
              assertThat(design.modes().value()).isPresent();
              assertThat(posed.baseline().modes().value()).isPresent();
            });
  }

  @Test
  void stoppedAssessmentClaimsOnlyWhatItHasProved() throws IOException {
    Model model = Networks.chain(12).compile(folder, "");
    Assessment whole = Assessor.of(model).baseline(Criteria.FULL);

    Assessment cut =
        new Work(() -> true, phase -> {}).get(() -> Assessor.of(model).baseline(Criteria.FULL));

    assertThat(cut.margin().value().orElseThrow().value())
        .isPositive()
        .isLessThan(0.5 * whole.margin().value().orElseThrow().value());
    assertThat(Verifier.verify(cut.certificate().value().orElseThrow()).verified()).isTrue();
    assertThat(cut.exactMargin()).isInstanceOf(Finding.Skipped.class);
    assertThat(cut.verdict()).isEqualTo(Stability.UNDECIDED);
    assertThat(cut.notes())
        .extracting(Note::code)
        .contains(Note.Code.OUT_OF_TIME)
        .doesNotContain(Note.Code.CERTIFICATE_SHORT);
  }
}
