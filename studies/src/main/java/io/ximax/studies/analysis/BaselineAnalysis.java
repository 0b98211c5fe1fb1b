package io.ximax.studies.analysis;

import io.ximax.model.Note;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.Stability;
import io.ximax.model.assessment.WorstCase;
import io.ximax.model.criteria.CouplingTerm;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.criteria.Margin;
import io.ximax.model.system.Model;
import io.ximax.studies.results.SignOff;
import io.ximax.studies.results.Worst;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/**
 * A model's assessments at G = I, with the intermediate figures of the 1973 report.
 *
 * @param functions those for G = I, unless a subsystem is unstable or too ill-conditioned for them
 * @param entries one for each criterion
 * @param notes those of all the assessments, each once
 */
public record BaselineAnalysis(
    Model model,
    double decay,
    Optional<LyapunovFunctions> functions,
    List<CouplingTerm> couplingTerms,
    List<Entry> entries,
    SignOff signOff,
    List<Note> notes) {
  /** An aggregate matrix of more subsystems is not given. */
  private static final int LARGEST_AGGREGATE = 50;

  /** One criterion's assessment, and its aggregate at the nominal ξ. */
  record Entry(Assessment assessment, Optional<DMatrixRMaj> aggregate) {}

  /** Hears of each finding as it comes. */
  public interface Listener {
    /** The model is sound, and the work begins. */
    default void begun() {}

    /** What holds of the system as a whole. A criterion may yet decide a verdict that is open. */
    default void decided(Stability verdict, Assessor assessor) {}

    default void assessed(Assessment assessment) {}
  }

  /** Analyzes a model, and passes on each note as it comes, after those on how it was read. */
  public static BaselineAnalysis of(
      Model model,
      List<Note> readings,
      double decay,
      List<Criterion> criteria,
      boolean forced,
      Consumer<Note> remarks,
      Listener listener) {
    readings.forEach(remarks);
    Assessor assessor = Assessor.of(model).withDecay(decay).forced(forced).forTheNominalAlone();
    listener.begun();
    listener.decided(assessor.verdict(), assessor);
    Optional<LyapunovFunctions> functions = assessor.baselineFunctions();
    List<Entry> entries = new ArrayList<>();
    Set<Note> notes = new LinkedHashSet<>(readings);
    for (Criterion criterion : criteria) {
      Assessment assessment = assessor.baseline(criterion);
      assessment.notes().stream().filter(notes::add).forEach(remarks);
      listener.assessed(assessment);
      entries.add(
          new Entry(
              assessment,
              model.partition().count() <= LARGEST_AGGREGATE
                      && !(assessment.margin() instanceof Finding.Skipped<Margin>)
                  ? functions.flatMap(
                      found -> criterion.aggregate(found, Math.abs(model.coupling().nominal())))
                  : Optional.empty()));
    }
    Stability verdict =
        entries.stream()
            .map(entry -> entry.assessment().verdict())
            .filter(own -> own != Stability.UNDECIDED)
            .findFirst()
            .orElse(Stability.UNDECIDED);
    SignOff signOff =
        SignOff.of(
            assessor,
            verdict,
            (name, proof) -> Optional.empty(),
            note -> Stream.of(note).filter(notes::add).forEach(remarks));
    return new BaselineAnalysis(
        model,
        assessor.system().decay(),
        functions,
        model.uncertainty().isDelayed()
            ? List.of()
            : CouplingTerm.of(assessor.system().withDecay(0)),
        entries,
        signOff,
        List.copyOf(notes));
  }

  /** The worst case with the least margin that any criterion has met. */
  Optional<Worst> worstCase() {
    return entries.stream()
        .flatMap(entry -> entry.assessment().worstCase().value().stream())
        .min(Comparator.comparingDouble(WorstCase::margin))
        .map(Worst::of);
  }

  /** The assessment that says most of the whole system. Any criterion's proof decides for all. */
  Assessment leading() {
    return entries.stream()
        .map(Entry::assessment)
        .filter(each -> each.verdict() != Stability.UNDECIDED)
        .findFirst()
        .orElse(entries.get(0).assessment());
  }
}
