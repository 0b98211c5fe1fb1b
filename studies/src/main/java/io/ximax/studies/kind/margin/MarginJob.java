package io.ximax.studies.kind.margin;

import io.ximax.model.Note;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.Method;
import io.ximax.model.assessment.Stability;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.criteria.Margin;
import io.ximax.model.document.Numbers;
import io.ximax.model.system.Model;
import io.ximax.model.system.Partition;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.design.Routes;
import io.ximax.search.design.margin.MarginDesign;
import io.ximax.search.design.margin.MarginProblem;
import io.ximax.studies.kind.Kind;
import io.ximax.studies.results.Findings;
import io.ximax.studies.results.SignOff;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Turns the best point of a margin search into a result and its files. */
final class MarginJob implements Kind.Job {
  private static final String WORST_CASE = "worst-case.json";
  private static final String OWN_GAINS = "own-gains-";

  /** What shows that a search ended without knowing that it had found the best design. */
  private static final Set<Note.Code> UNSETTLED =
      Set.of(
          Note.Code.BOUND_MISSING,
          Note.Code.BOUND_LOOSE,
          Note.Code.ZERO_MARGIN,
          Note.Code.DESIGN_UNPROVED);

  /** A mode that tuning has brought this many times nearer to rest is not the model's own. */
  private static final double TUNED_TO_REST = 100;

  private final MarginProblem problem;
  private final Partition partition;
  private final DesignProblem<MarginDesign> search;
  private final boolean forced;
  private final boolean hasFunctions;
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
    hasFunctions = Method.of(problem.criterion(), problem.model()).hasFunctions();
    partition = problem.model().partition();
    boolean asked = global && problem.criterion().equals(Criteria.CLASSIC) && !problem.fixGains();
    Optional<Note> obstacle = asked ? problem.obstacleToGlobalBound() : Optional.empty();
    this.readings =
        Stream.of(obstacle.stream(), starts(problem, set), readings.stream())
            .flatMap(notes -> notes)
            .toList();
    search =
        asked && obstacle.isEmpty() ? problem.searchedGloballyBy(route) : problem.searchedBy(route);
  }

  /** Says of each free gain that was set that it is only a start. */
  static Stream<Note> starts(MarginProblem problem, Map<String, Double> set) {
    return problem.model().gains().stream()
        .filter(
            gain -> !problem.fixGains() && gain.min() < gain.max() && set.containsKey(gain.name()))
        .map(
            gain ->
                Note.Code.GAIN_IS_START.note(
                    "%s is a free gain, so the value that was set is only the start of the search."
                        + " To keep it, use --fix-gains, or fixGains in a study",
                    gain.name()));
  }

  @Override
  public DesignProblem<?> problem() {
    return search;
  }

  @Override
  public boolean isSourceOf(Findings findings, Path folder) {
    return findings instanceof MarginResult stored
        && new StoredClaims(problem, forced, folder).areAboutTheModel(stored);
  }

  @Override
  public Optional<String> doubt(Findings findings, Path folder) {
    return findings instanceof MarginResult stored
        ? new StoredClaims(problem, forced, folder).doubt(stored)
        : Optional.empty();
  }

  @Override
  public Kind.Conclusion conclude(double[] point, String folder) {
    MarginDesign best = search.design(point);
    Assessment assessment = assess(best);
    boolean feasible =
        best.functions().isPresent()
            || assessment.certificate().value().isPresent()
            || (!hasFunctions && assessment.verdict() == Stability.STABLE);
    Shelf shelf = new Shelf(folder, "", set, partition);
    Map<String, byte[]> files = shelf.files();
    List<Note> notes = notesOn(best, assessment);
    boolean slower = isSlower(best) && problem.model().loops().requirements().isEmpty();
    MarginResult result = result(best, assessment, problem.fixGains(), shelf, notes::add);
    // A direct search moves the gains with the G_i, and so cannot tell what they gain by
    // themselves.
    if (slower || (result.isTuned() && isDirect())) {
      MarginDesign own = atOwnGains();
      Shelf proofs = new Shelf(folder, OWN_GAINS, set, partition);
      MarginResult untuned = result(own, assess(own), /* fixGains= */ true, proofs, note -> {});
      if (slower || untuned.isAsGoodAs(result)) {
        files.putAll(proofs.files());
        result = result.with(untuned);
      }
    }
    if (feasible) {
      files.put(Shelf.DESIGN, matFile(best, result.optimized()));
    }
    illustrate(shelf, best, result);
    // A split by pairs does not aim at the optimum that the bound is about.
    boolean stalled =
        assessment.notes().stream().map(Note::code).noneMatch(Note.Code.LMIS_BY_PAIRS::equals)
            && assessment.notes().stream().map(Note::code).anyMatch(UNSETTLED::contains);
    notes.addAll(readings);
    return new Kind.Conclusion(
        feasible && result.robustness().signOff().isMet(), stalled, result, notes, files);
  }

  private void illustrate(Shelf shelf, MarginDesign best, MarginResult result) {
    if (!hasFunctions && best.modes().value().isPresent()) {
      shelf.files().put(DampingCurve.FILE, DampingCurve.toCsv(problem.model(), result));
    }
    if (result.hasMargin() && result.worstValue() > 0) {
      shelf.illustrate(
          () ->
              Map.of(
                  TightFrequencies.FILE,
                  TightFrequencies.toCsv(best.system(), result.worstValue())));
    }
    shelf.illustrate(() -> LoopCurves.files(problem.model(), result));
  }

  /** A margin that the exact check does not confirm is no result, so the run fails. */
  private Assessment assess(MarginDesign design) {
    Assessment assessment = design.assess(forced);
    if (assessment.certificate() instanceof Finding.NotKnown<Evidence> failure) {
      throw new ArithmeticException(failure.reason().text());
    }
    return assessment;
  }

  private boolean isSlower(MarginDesign best) {
    return MarginResult.isSlower(search.baseline().decayRate(), best.decayRate());
  }

  private List<Note> notesOn(MarginDesign best, Assessment assessment) {
    List<Note> notes = new ArrayList<>(assessment.notes());
    if (!best.gains().equals(search.baseline().gains())) {
      // These hints are about the model, and tuning can make any plant look as if it needed them.
      notes.removeIf(
          note ->
              note.code() == Note.Code.TRY_DT
                  || (note.code() == Note.Code.TRY_NEUTRAL
                      && fromRest(search.baseline()) > TUNED_TO_REST * fromRest(best)));
    }
    if (isSlower(best)) {
      notes.add(
          Note.Code.SLOWER_MODE.note(
              "the tuned gains %s from a decay rate of %s to %s",
              best.decayRate() > 0
                  ? "slow the slowest mode"
                  : "make the nominal system unstable: they take its slowest mode",
              Numbers.format(search.baseline().decayRate(), 3),
              Numbers.format(best.decayRate(), 3)));
    }
    return notes;
  }

  private boolean isDirect() {
    return search.variables().size()
        > problem.model().gains().stream().filter(gain -> gain.min() < gain.max()).count();
  }

  private static double fromRest(MarginDesign design) {
    return design.modes().value().stream()
        .flatMap(modes -> modes.eigenvalues().stream())
        .mapToDouble(design.system().time()::distanceFromRest)
        .min()
        .orElse(Double.NaN);
  }

  /** With the best G_i, unless those would take a search of their own. */
  private MarginDesign atOwnGains() {
    DesignProblem<MarginDesign> fixed =
        new MarginProblem(problem.model(), problem.criterion(), problem.decay(), true)
            .searchedBy(Routes.AUTO);
    return fixed.variables().isEmpty() ? fixed.design(new double[0]) : fixed.baseline();
  }

  private MarginResult result(
      MarginDesign design,
      Assessment assessment,
      boolean fixGains,
      Shelf shelf,
      Consumer<Note> notes) {
    Model model = problem.model();
    SignOff signOff = shelf.signOff(model, design.gains(), forced, assessment.verdict(), notes);
    Margin margin = assessment.margin().value().orElseThrow();
    Optional<String> certificate =
        assessment.certificate().value().map(proof -> shelf.keep(Shelf.CERTIFICATE, proof));
    return new MarginResult(
        MarginResult.Question.of(problem, fixGains, Goal.MARGIN, forced),
        describe(
            search.baseline(),
            design == search.baseline() ? margin : search.baseline().claimedMargin(),
            Links.NONE),
        describe(design, margin, Links.of(problem.criterion(), design, margin)),
        assessment.upperBound().orElse(Double.NaN),
        design.globalBound().orElse(Double.NaN),
        assessment.exactMargin(),
        assessment.nominalCertified(),
        margin.atLimit(),
        certificate,
        new MarginResult.Whole(
            Optional.of(assessment.verdict()),
            assessment.stableRange().value(),
            // Where the certificate covers the nominal coupling, it is the verdict's proof too.
            assessment
                .verdictEvidence()
                .filter(proof -> !(assessment.nominalCertified() && certificate.isPresent()))
                .map(proof -> shelf.keep(Shelf.VERDICT, proof))),
        design.decomposition(),
        Robustness.of(
            model,
            assessment.worstCase().value(),
            worst -> shelf.keep(WORST_CASE, worst.witness()),
            signOff),
        Optional.empty());
  }

  private Design describe(MarginDesign design, Margin margin, Links links) {
    List<DMatrixRMaj> g = design.functions().map(LyapunovFunctions::g).orElseGet(this::identities);
    return Design.of(problem.model(), design.gains(), design.modes())
        .withMargin(
            margin.value(),
            g,
            design.functions().map(LyapunovFunctions::exponents).orElse(new int[g.size()]),
            links);
  }

  private List<DMatrixRMaj> identities() {
    return IntStream.range(0, hasFunctions ? partition.count() : 0)
        .mapToObj(i -> CommonOps_DDRM.identity(partition.size(i)))
        .toList();
  }

  private byte[] matFile(MarginDesign design, Design figures) {
    double[] exponents =
        design.functions().stream()
            .flatMapToInt(functions -> Arrays.stream(functions.exponents()))
            .asDoubleStream()
            .toArray();
    return figures
        .matFile(partition)
        .matrix("margin", new DMatrixRMaj(new double[] {figures.margin()}))
        .matrix("decay", new DMatrixRMaj(new double[] {problem.decay()}))
        .matrices("G", design.functions().map(LyapunovFunctions::g).orElse(List.of()))
        .matrices("H", design.functions().map(LyapunovFunctions::h).orElse(List.of()))
        .matrix("exponents", DMatrixRMaj.wrap(1, exponents.length, exponents))
        .toBytes();
  }
}
