package io.ximax.studies.kind.margin;

import io.ximax.model.InputException;
import io.ximax.model.Note;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.ModelMatch;
import io.ximax.model.assessment.Modes;
import io.ximax.model.assessment.Stability;
import io.ximax.model.certificate.CertificateFile;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.criteria.Margin;
import io.ximax.model.matrixfile.MatWriter;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import io.ximax.model.system.Partition;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.design.margin.Decomposition;
import io.ximax.search.design.margin.MarginDesign;
import io.ximax.search.design.margin.MarginProblem;
import io.ximax.studies.kind.Kind;
import io.ximax.studies.results.Findings;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Turns the best point of a margin search into a result and its files. */
final class MarginJob implements Kind.Job {
  static final String CERTIFICATE = "certificate.json";
  static final String VERDICT = "verdict.json";
  static final String WORST_CASE = "worst-case.json";
  static final String DESIGN = "design.mat";

  /** What shows that a search for the best G ended without knowing that it had found it. */
  private static final Set<Note.Code> UNSETTLED =
      Set.of(Note.Code.BOUND_MISSING, Note.Code.BOUND_LOOSE, Note.Code.ZERO_MARGIN);

  private final MarginProblem problem;
  private final Partition partition;
  private final DesignProblem<MarginDesign> search;
  private final boolean forced;
  private final List<Note> readings;
  private final Map<String, Double> set;

  /** Takes the values that were set, and the notes on how the model was read, for the files. */
  MarginJob(
      MarginProblem problem,
      String route,
      boolean global,
      Map<String, Double> set,
      boolean forced,
      List<Note> readings) {
    this.set = set;
    this.problem = problem;
    this.forced = forced;
    partition = problem.model().partition();
    boolean asked = global && problem.criterion().equals(Criteria.CLASSIC) && !problem.fixGains();
    Optional<Note> obstacle = asked ? problem.obstacleToGlobalBound() : Optional.empty();
    this.readings = Stream.concat(obstacle.stream(), readings.stream()).toList();
    search =
        asked && obstacle.isEmpty() ? problem.searchedGloballyBy(route) : problem.searchedBy(route);
  }

  @Override
  public DesignProblem<?> problem() {
    return search;
  }

  /** A result is held to its certificate, or without one to the margin of its own gains and G_i. */
  @Override
  public boolean isSourceOf(Findings findings, Path folder) {
    Model model = problem.model();
    if (!(findings instanceof MarginResult stored)
        || stored.nominal() != model.coupling().nominal()
        || !stored
            .baseline()
            .gains()
            .equals(Gain.named(model.gains(), Gain.values(model.gains())))) {
      return false;
    }
    try {
      return stored.verified()
          ? matchesCertificate(stored, CertificateFile.readEvidence(folder.resolve(CERTIFICATE)))
          : matchesMargin(stored);
    } catch (InputException | ArithmeticException unfit) {
      return false;
    }
  }

  private boolean matchesCertificate(MarginResult stored, Evidence certificate) {
    return certificate.subject().gains().equals(stored.gains())
        && certificate.subject().decay() == problem.decay()
        && (!stored.nominalCertified() || Math.abs(certificate.end()) >= Math.abs(stored.nominal()))
        && ModelMatch.difference(certificate, problem.model()).isEmpty()
        && Verifier.verify(certificate).verified();
  }

  private boolean matchesMargin(MarginResult stored) {
    double[] gains =
        problem.model().gains().stream()
            .mapToDouble(gain -> stored.gains().getOrDefault(gain.name(), Double.NaN))
            .toArray();
    Assessor assessor =
        Assessor.of(problem.model(), gains).withDecay(problem.decay()).forced(forced);
    return assessor
        .assess(problem.criterion(), stored.optimized().g(), stored.optimized().exponents())
        .margin()
        .value()
        .filter(margin -> Findings.agree(stored.optimizedMerit(), margin.value()))
        .isPresent();
  }

  /** A margin that the exact check does not confirm is no result, so the run fails. */
  @Override
  public Kind.Conclusion conclude(double[] point, String folder) {
    MarginDesign best = search.design(point);
    Assessment assessment = best.assess(forced);
    if (assessment.certificate() instanceof Finding.NotKnown<Evidence> failure) {
      throw new ArithmeticException(failure.reason().text());
    }
    Margin margin = assessment.margin().value().orElseThrow();
    Optional<Evidence> certificate = assessment.certificate().value();
    boolean feasible =
        best.functions().isPresent()
            || certificate.isPresent()
            || (problem.criterion().equals(Criteria.FULL)
                && assessment.verdict() == Stability.STABLE);
    Map<String, byte[]> files = new LinkedHashMap<>();
    certificate.ifPresent(proof -> files.put(CERTIFICATE, toBytes(proof)));
    // Where the certificate covers the nominal coupling, it is the verdict's proof too.
    assessment
        .verdictEvidence()
        .filter(proof -> !(assessment.nominalCertified() && certificate.isPresent()))
        .ifPresent(proof -> files.put(VERDICT, toBytes(proof)));
    assessment
        .worstCase()
        .value()
        .ifPresent(worst -> files.put(WORST_CASE, toBytes(worst.witness())));
    if (feasible) {
      files.put(DESIGN, matFile(best, margin));
    }
    Model model = problem.model();
    MarginResult result =
        new MarginResult(
            new MarginResult.Question(
                problem.criterion().name(),
                problem.fixGains(),
                problem.decay(),
                model.coupling().nominal(),
                model.period()),
            describe(
                search.baseline(),
                best == search.baseline() ? margin : search.baseline().claimedMargin()),
            describe(best, margin),
            assessment.upperBound().orElse(Double.NaN),
            best.globalBound().orElse(Double.NaN),
            assessment.exactMargin(),
            assessment.nominalCertified(),
            margin.atLimit(),
            certificate.map(proof -> folder + "/" + CERTIFICATE),
            new MarginResult.Whole(
                Optional.of(assessment.verdict()),
                assessment.stableRange().value(),
                files.containsKey(VERDICT)
                    ? Optional.of(folder + "/" + VERDICT)
                    : Optional.empty()),
            best.decomposition().map(Decomposition::label),
            Robustness.of(
                model.uncertainty(), assessment.worstCase().value(), folder + "/" + WORST_CASE));
    // A split by pairs does not aim at the optimum that the bound is about.
    boolean stalled =
        !best.decomposition().equals(Optional.of(Decomposition.PAIRS))
            && assessment.notes().stream().map(Note::code).anyMatch(UNSETTLED::contains);
    return new Kind.Conclusion(
        feasible,
        stalled,
        result,
        Stream.concat(assessment.notes().stream(), readings.stream()).toList(),
        files);
  }

  private byte[] toBytes(Evidence evidence) {
    return CertificateFile.toJson(new CertificateFile.Contents(evidence, set))
        .getBytes(StandardCharsets.UTF_8);
  }

  private MarginResult.Design describe(MarginDesign design, Margin margin) {
    Optional<Modes> modes = design.modes().value();
    List<DMatrixRMaj> g = design.functions().map(LyapunovFunctions::g).orElseGet(this::identities);
    return new MarginResult.Design(
        margin.value(),
        design.gains(),
        g,
        design.functions().map(LyapunovFunctions::exponents).orElse(new int[g.size()]),
        modes.map(Modes::decayRate).orElse(Double.NaN),
        modes.map(Modes::eigenvalues).orElse(List.of()),
        problem.model().feedback().map(feedback -> feedback.matrix(design.gains())));
  }

  private List<DMatrixRMaj> identities() {
    return IntStream.range(0, problem.criterion().equals(Criteria.FULL) ? 0 : partition.count())
        .mapToObj(i -> CommonOps_DDRM.identity(partition.size(i)))
        .toList();
  }

  private byte[] matFile(MarginDesign design, Margin margin) {
    double[] gains = design.gains().values().stream().mapToDouble(value -> value).toArray();
    double[] exponents =
        design.functions().stream()
            .flatMapToInt(functions -> Arrays.stream(functions.exponents()))
            .asDoubleStream()
            .toArray();
    MatWriter file = new MatWriter();
    problem
        .model()
        .feedback()
        .ifPresent(feedback -> file.matrix("K", feedback.matrix(design.gains())));
    return file.matrix("margin", new DMatrixRMaj(new double[] {margin.value()}))
        .matrix("decay", new DMatrixRMaj(new double[] {problem.decay()}))
        .matrix("gains", DMatrixRMaj.wrap(1, gains.length, gains))
        .texts("gainNames", List.copyOf(design.gains().keySet()))
        .matrices("G", design.functions().map(LyapunovFunctions::g).orElse(List.of()))
        .matrices("H", design.functions().map(LyapunovFunctions::h).orElse(List.of()))
        .matrix("exponents", DMatrixRMaj.wrap(1, exponents.length, exponents))
        .texts("subsystems", partition.names())
        .texts("states", partition.states())
        .toBytes();
  }
}
