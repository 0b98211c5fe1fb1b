package io.ximax.studies.analysis;

import io.ximax.model.Reduction;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.Stability;
import io.ximax.model.criteria.CouplingTerm;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.document.Numbers;
import io.ximax.model.system.Coupling;
import io.ximax.model.system.Model;
import io.ximax.model.system.Partition;
import io.ximax.studies.results.TextTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * What {@code analyze} prints, each part as soon as it is known: the verdict, the margins, and then
 * the figures that the 1973 report gives.
 */
public final class AnalysisText implements BaselineAnalysis.Listener {
  private static final int MOST_ROWS = 12;

  /** The margins' rows come one by one, so their columns are as wide as any could need. */
  private static final String ROW = "%-9s  %-22s  %-20s  %s\n";

  private final Model model;
  private final double decay;
  private final Consumer<String> out;
  private boolean undecided;
  private boolean hasRows;
  private final Partition partition;
  private final Coupling coupling;

  public AnalysisText(Model model, double decay, Consumer<String> out) {
    this.model = model;
    this.decay = decay;
    this.out = out;
    partition = model.partition();
    coupling = model.coupling();
  }

  @Override
  public void begun() {
    StringBuilder text = new StringBuilder();
    text.append(
        model.name()
            + ": "
            + partition.stateCount()
            + (partition.stateCount() == 1 ? " state in " : " states in ")
            + partition.count()
            + (partition.count() == 1 ? " subsystem, nominal " : " subsystems, nominal ")
            + coupling.name()
            + " = "
            + Numbers.format(coupling.nominal()));
    text.append(model.period() > 0 ? ", sampled every " + Numbers.format(model.period()) : "");
    text.append(decay > 0 ? ", required decay rate " + Numbers.format(decay) + "\n" : "\n");
    if (!model.gains().isEmpty()) {
      text.append(
          "Gains: "
              + model.gains().stream()
                  .map(gain -> gain.name() + " = " + Numbers.format(gain.value()))
                  .collect(Collectors.joining(", "))
              + "\n");
    }
    out.accept(text + Declared.lines(model.uncertainty()));
  }

  /** Prints what is left once the margins are known. */
  public void finish(BaselineAnalysis analysis) {
    if (undecided) {
      verdict(analysis.leading().verdict());
    }
    if (!model.uncertainty().parameters().isEmpty()) {
      out.accept(
          "\n"
              + analysis
                  .worstCase()
                  .map(worst -> worst.sentences(decay))
                  .orElse("No worst case was found.")
              + "\n");
    }
    analysis.functions().ifPresent(this::subsystems);
    couplingTerms(analysis.couplingTerms());
    analysis.entries().forEach(this::aggregate);
  }

  private void verdict(Stability verdict) {
    String ground = verdict == Stability.UNDECIDED ? "" : ", as confirmed in exact arithmetic";
    Reduction reduction = model.reduction();
    String apart =
        reduction == null
            ? ""
            : " apart from the neutral modes at " + Numbers.pairs(reduction.eigenvalues());
    String scope =
        model.uncertainty().isEmpty() || verdict == Stability.UNDECIDED
            ? ""
            : verdict == Stability.STABLE
                ? " for all that is declared"
                : " for some of what is declared";
    out.accept("\nVerdict: %s%s%s%s.\n".formatted(verdict.label(), scope, apart, ground));
  }

  @Override
  public void ruled(Stability verdict, Assessor assessor) {
    undecided = verdict == Stability.UNDECIDED;
    if (!undecided) {
      verdict(verdict);
    }
    boolean openAtZero = assessor.exactMargin().value().filter(exact -> exact == 0).isPresent();
    assessor
        .stableRange()
        .value()
        .ifPresent(
            range ->
                out.accept(
                    "%s %s for |%s| from %s to %s%s.\n"
                        .formatted(
                            Declared.without(model.uncertainty()),
                            decay > 0 ? "decays at the required rate" : "is stable",
                            coupling.name(),
                            (openAtZero && range.from() == 0 ? "just above " : "")
                                + Numbers.format(range.from()),
                            Numbers.format(range.to()),
                            range.to() == coupling.limit() ? ", the limit" : "")));
    if (assessor.baselineFunctions().isEmpty() && !model.gains().isEmpty()) {
      out.accept("'ximax optimize' searches for gains that stabilize every subsystem.\n");
    }
  }

  @Override
  public void assessed(Assessment assessment) {
    if (!hasRows) {
      hasRows = true;
      out.accept(
          "\n"
              + ROW.formatted(
                  "criterion",
                  "margin at G = I",
                  isUncertain() ? "worst case" : "exact margin",
                  "nominal coupling")
              + ROW.formatted("-".repeat(9), "-".repeat(22), "-".repeat(20), "-".repeat(16)));
    }
    out.accept(
        ROW.formatted(
            assessment.criterion().name(),
            shown(
                assessment.margin(),
                margin ->
                    Numbers.format(margin.value()) + (margin.atLimit() ? " (the limit)" : "")),
            isUncertain()
                ? shown(assessment.worstCase(), worst -> Numbers.format(worst.margin()))
                : shown(assessment.exactMargin(), Numbers::format),
            nominal(assessment)));
  }

  private boolean isUncertain() {
    return !model.uncertainty().parameters().isEmpty();
  }

  private static <T> String shown(Finding<T> finding, Function<T, String> found) {
    if (finding instanceof Finding.Skipped<T>) {
      return "skipped";
    }
    return finding
        .value()
        .map(found)
        .orElse(finding instanceof Finding.None<T> ? "none below the limit" : "not known");
  }

  private String nominal(Assessment assessment) {
    if (assessment.nominalCertified()) {
      return "certified stable";
    }
    if (assessment
        .worstCase()
        .value()
        .filter(worst -> worst.margin() <= Math.abs(coupling.nominal()))
        .isPresent()) {
      return "not certified: beyond the worst case";
    }
    boolean outOfReach =
        assessment
            .exactMargin()
            .value()
            .filter(exact -> exact <= Math.abs(coupling.nominal()))
            .isPresent();
    if (outOfReach && assessment.verdict() == Stability.STABLE) {
      return "not certified: not stable all the way from 0";
    }
    return outOfReach
        ? "not certified: beyond the exact margin"
        : "not certified by this criterion";
  }

  private void subsystems(LyapunovFunctions functions) {
    TextTable table =
        new TextTable(List.of("subsystem", "eta1", "eta2", "eta3", "eta4", "eigenvalues of H"));

    for (int i = 0; i < Math.min(MOST_ROWS, partition.count()); i++) {
      List<String> row = new ArrayList<>(List.of(partition.names().get(i)));
      row.addAll(formatted(functions.eta(i)));
      List<String> values = formatted(functions.eigenvalues(i));
      row.add(
          values.size() <= 8
              ? String.join(", ", values)
              : values.get(0) + " to " + values.get(values.size() - 1));
      table.add(row);
    }
    out.accept("\n" + table.omitting(partition.count() - MOST_ROWS).render(MOST_ROWS));
  }

  private void couplingTerms(List<CouplingTerm> terms) {
    TextTable table = new TextTable(List.of("coupling into", "from", "leading term", "norm"));
    terms.stream()
        .limit(MOST_ROWS)
        .forEach(
            term ->
                table.add(
                    List.of(
                        partition.names().get(term.row()),
                        partition.names().get(term.column()),
                        coupling.name() + (term.power() > 1 ? "^" + term.power() : ""),
                        Numbers.format(term.norm()))));
    out.accept(
        terms.isEmpty() ? "" : "\n" + table.omitting(terms.size() - MOST_ROWS).render(MOST_ROWS));
  }

  private void aggregate(BaselineAnalysis.Entry entry) {
    DMatrixRMaj aggregate = entry.aggregate().orElse(null);
    if (aggregate != null && partition.count() <= 8) {
      TextTable table =
          new TextTable(
              Stream.concat(
                      Stream.of(
                          entry.assessment().criterion().name()
                              + " aggregate at nominal "
                              + coupling.name()),
                      partition.names().stream())
                  .toList());
      for (int i = 0; i < partition.count(); i++) {
        table.add(
            Stream.concat(
                    Stream.of(partition.names().get(i)),
                    formatted(CommonOps_DDRM.extractRow(aggregate, i, null).data).stream())
                .toList());
      }
      out.accept("\n" + table.render(MOST_ROWS));
    }
  }

  private static List<String> formatted(double[] values) {
    return Arrays.stream(values).mapToObj(Numbers::format).toList();
  }
}
