package io.ximax.studies.kind.margin;

import io.ximax.model.Note;
import io.ximax.model.assessment.DecayProof;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.Stability;
import io.ximax.model.system.Model;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.design.margin.DecayDesign;
import io.ximax.search.design.margin.DecaySearch;
import io.ximax.search.design.margin.MarginProblem;
import io.ximax.studies.kind.Kind;
import io.ximax.studies.results.Findings;
import io.ximax.studies.results.SignOff;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/** Turns the best point of a search for a decay rate into a result and its files. */
final class DecayJob implements Kind.Job {
  private final MarginProblem problem;
  private final Model model;
  private final DecaySearch search;
  private final Map<String, Double> set;
  private final boolean forced;
  private final List<Note> readings;

  /** Takes the values that were set, and the notes on how the model was read. */
  DecayJob(
      MarginProblem problem,
      String route,
      Map<String, Double> set,
      boolean forced,
      List<Note> readings) {
    this.problem = problem;
    this.set = set;
    this.forced = forced;
    this.readings = readings;
    model = problem.model();
    search = new DecaySearch(model, problem.fixGains(), route, forced);
  }

  @Override
  public DesignProblem<?> problem() {
    return search;
  }

  /** Every result of this goal has a digest. */
  @Override
  public boolean isSourceOf(Findings findings, Path folder) {
    return false;
  }

  @Override
  public Kind.Conclusion conclude(double[] point, String folder) {
    DecayDesign best = search.design(point);
    DecayProof proof = best.assess();
    Shelf shelf = new Shelf(folder, "", set, model.partition());
    List<Note> notes = new ArrayList<>(proof.notes());
    notes.addAll(search.notesOn(best));
    SignOff signOff = shelf.signOff(model, best.gains(), forced, proof.verdict(), notes::add);
    MarginResult result =
        new MarginResult(
            MarginResult.Question.of(problem, problem.fixGains(), Goal.DECAY, forced),
            describe(search.baseline()),
            describe(best),
            Double.NaN,
            Double.NaN,
            new Finding.None<>(),
            proof.certificate().isPresent() && proof.rate() >= problem.decay(),
            /* atLimit= */ false,
            proof.certificate().map(own -> shelf.keep(Shelf.CERTIFICATE, own)),
            new MarginResult.Whole(
                Optional.of(proof.verdict()),
                Optional.empty(),
                proof.verdictEvidence().map(own -> shelf.keep(Shelf.VERDICT, own))),
            Optional.empty(),
            Robustness.of(model, Optional.empty(), worst -> "", signOff),
            Optional.empty());
    if (proof.verdict() == Stability.STABLE) {
      shelf
          .files()
          .put(
              Shelf.DESIGN,
              result
                  .optimized()
                  .matFile(model.partition())
                  .matrix("provedDecay", new DMatrixRMaj(new double[] {proof.rate()}))
                  .toBytes());
    }
    shelf.illustrate(() -> LoopCurves.files(model, result));
    MarginJob.starts(problem, set).forEach(notes::add);
    notes.addAll(readings);
    return new Kind.Conclusion(
        result.nominalCertified() && signOff.isMet(),
        /* stalled= */ false,
        result,
        notes,
        shelf.files());
  }

  private Design describe(DecayDesign design) {
    return Design.of(model, design.gains(), design.modes()).withDecay(design.rate());
  }
}
