package io.ximax.studies.analysis;

import io.ximax.model.Reduction;
import io.ximax.model.assessment.Assessment;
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
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** What {@code analyze} prints: the margins, and then the figures that the 1973 report gives. */
public final class AnalysisText {
  private static final int MOST_ROWS = 12;

  private final BaselineAnalysis analysis;
  private final Partition partition;
  private final Coupling coupling;
  private final StringBuilder text = new StringBuilder();

  public AnalysisText(BaselineAnalysis analysis) {
    this.analysis = analysis;
    Model model = analysis.model();
    partition = model.partition();
    coupling = model.coupling();
    double decay = analysis.decay();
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
    verdict();
    margins();
    analysis.functions().ifPresent(this::subsystems);
    couplingTerms();
    analysis.entries().forEach(this::aggregate);
  }

  private void verdict() {
    Assessment assessment = analysis.leading();
    String ground =
        assessment.verdict() == Stability.UNDECIDED ? "" : ", as confirmed in exact arithmetic";
    Reduction reduction = analysis.model().reduction();
    String apart =
        reduction == null
            ? ""
            : " apart from the neutral modes at " + Numbers.pairs(reduction.eigenvalues());
    text.append("\nVerdict: %s%s%s.\n".formatted(assessment.verdict().label(), apart, ground));
    boolean openAtZero = assessment.exactMargin().value().filter(exact -> exact == 0).isPresent();
    assessment
        .stableRange()
        .value()
        .ifPresent(
            range ->
                text.append(
                    "It %s for |%s| from %s to %s%s.\n"
                        .formatted(
                            analysis.decay() > 0 ? "decays at the required rate" : "is stable",
                            coupling.name(),
                            (openAtZero && range.from() == 0 ? "just above " : "")
                                + Numbers.format(range.from()),
                            Numbers.format(range.to()),
                            range.to() == coupling.limit() ? ", the limit" : "")));
    if (analysis.functions().isEmpty() && !analysis.model().gains().isEmpty()) {
      text.append("'ximax optimize' searches for gains that stabilize every subsystem.\n");
    }
  }

  private void margins() {
    TextTable table =
        new TextTable(List.of("criterion", "margin at G = I", "exact margin", "nominal coupling"));
    for (BaselineAnalysis.Entry entry : analysis.entries()) {
      Assessment assessment = entry.assessment();
      table.add(
          List.of(
              assessment.criterion().name(),
              shown(
                  assessment.margin(),
                  margin ->
                      Numbers.format(margin.value()) + (margin.atLimit() ? " (the limit)" : "")),
              shown(assessment.exactMargin(), Numbers::format),
              nominal(assessment)));
    }
    text.append("\n").append(table.render(MOST_ROWS));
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
    text.append("\n").append(table.omitting(partition.count() - MOST_ROWS).render(MOST_ROWS));
  }

  private void couplingTerms() {
    List<CouplingTerm> terms = analysis.couplingTerms();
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
    text.append(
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
      text.append("\n").append(table.render(MOST_ROWS));
    }
  }

  private static List<String> formatted(double[] values) {
    return Arrays.stream(values).mapToObj(Numbers::format).toList();
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
