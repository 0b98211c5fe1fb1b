package io.ximax.studies.analysis;

import io.ximax.model.Note;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.Method;
import io.ximax.model.assessment.SetAside;
import io.ximax.model.assessment.Stability;
import io.ximax.model.assessment.StableRange;
import io.ximax.model.criteria.CouplingTerm;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.criteria.Margin;
import io.ximax.model.document.Digits;
import io.ximax.model.document.Numbers;
import io.ximax.model.system.Coupling;
import io.ximax.model.system.Model;
import io.ximax.model.system.Partition;
import io.ximax.studies.results.Answer;
import io.ximax.studies.results.CouplingRole;
import io.ximax.studies.results.Lines;
import io.ximax.studies.results.Reach;
import io.ximax.studies.results.Sampling;
import io.ximax.studies.results.Standing;
import io.ximax.studies.results.TextTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * What {@code analyze} prints, each part as soon as it is known: the verdict, the margins, their
 * ceiling, what to do next, and then the figures that the 1973 report gives.
 */
public final class AnalysisText implements BaselineAnalysis.Listener {
  private static final int MOST_ROWS = 12;
  private static final int WIDEST = 100;

  /** The margins' rows come one by one, so their columns are as wide as any could need. */
  private static final String ROW = "%-9s  %-23s  %s\n";

  private final Model model;
  private final double decay;
  private final int width;
  private final String sampling;
  private final Consumer<String> out;
  private boolean undecided;
  private boolean hasRows;
  private final Reach reach;
  private final boolean hasFunctions;
  private final Partition partition;
  private final Coupling coupling;

  public AnalysisText(
      Model model,
      List<Note> readings,
      double decay,
      List<Criterion> criteria,
      int width,
      Consumer<String> out) {
    reach = Reach.of(model);
    hasFunctions = criteria.stream().anyMatch(Method::hasFunctions);
    this.width = width;
    sampling = Sampling.words(readings, model.period());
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
            + (partition.stateCount() == 1 ? " state" : " states")
            + (partition.count() == 1 ? "" : " in %s subsystems".formatted(partition.count()))
            + (reach.role() == CouplingRole.STATED
                ? ", nominal %s = %s".formatted(coupling.name(), Numbers.format(coupling.nominal()))
                : ""));
    text.append(model.period() > 0 ? ", sampled every " + Numbers.format(model.period()) : "");
    text.append(decay > 0 ? ", required decay rate " + Numbers.format(decay) + "\n" : "\n");
    if (!model.gains().isEmpty()) {
      text.append(
          model.gains().stream()
              .limit(MOST_ROWS)
              .map(gain -> gain.name() + " = " + Numbers.inFull(gain.value()))
              .collect(
                  Collectors.joining(
                      ", ",
                      "Gains: ",
                      model.gains().size() > MOST_ROWS
                          ? " and %s more\n".formatted(model.gains().size() - MOST_ROWS)
                          : "\n")));
    }
    say(text + Declared.lines(model.uncertainty()));
  }

  /** Prints what is left once the margins are known. */
  public void finish(BaselineAnalysis analysis) {
    if (undecided) {
      verdict(analysis.leading().verdict());
    }
    String outlook = Answer.Line.aligned(new Outlook(analysis).lines(), Math.min(width, WIDEST));
    out.accept(outlook.isEmpty() ? "" : "\n" + outlook);
    if (hasFunctions && (partition.count() > 1 || reach.role() == CouplingRole.STATED)) {
      analysis.functions().ifPresent(this::subsystems);
      couplingTerms(analysis.couplingTerms());
      analysis.entries().forEach(this::aggregate);
    }
  }

  private void verdict(Stability verdict) {
    String ground = verdict == Stability.UNDECIDED ? "" : ", as confirmed in exact arithmetic";
    String apart = SetAside.of(model).map(modes -> " apart from " + modes.described()).orElse("");
    String scope =
        model.uncertainty().isCertain() || verdict == Stability.UNDECIDED
            ? ""
            : verdict == Stability.STABLE
                ? " for all that is declared"
                : " for some of what is declared";
    say(
        "\n[%s]\nVerdict: %s%s%s%s%s.\n"
            .formatted(
                Standing.of(verdict, SetAside.of(model)).words(),
                verdict.label(),
                sampling,
                scope,
                apart,
                ground));
  }

  @Override
  public void decided(Stability verdict, Assessor assessor) {
    undecided = verdict == Stability.UNDECIDED;
    if (!undecided) {
      verdict(verdict);
    }
    if (verdict == Stability.STABLE
        && decay > 0
        && assessor.stableRange() instanceof Finding.None<StableRange>) {
      say("It does not decay at the required rate.\n");
    }
    boolean openAtZero = assessor.exactMargin().value().filter(exact -> exact == 0).isPresent();
    assessor
        .stableRange()
        .value()
        .filter(range -> reach.role() == CouplingRole.STATED || reach.role() == CouplingRole.LINKS)
        .ifPresent(
            range ->
                say(
                    "%s %s for %s%s.\n"
                        .formatted(
                            Declared.without(model.uncertainty()),
                            decay > 0 ? "decays at the required rate" : "is stable",
                            reach.between(
                                (openAtZero && range.from() == 0 ? "just above " : "")
                                    + Digits.up(range.from()),
                                Digits.down(range.to())),
                            range.to() == coupling.limit() ? ", where the search ends" : "")));
  }

  @Override
  public void assessed(Assessment assessment) {
    if (!hasFunctions || reach.role() == CouplingRole.NONE) {
      return;
    }
    if (!hasRows) {
      hasRows = true;
      say(
          "\n"
              + ROW.formatted(
                  "criterion",
                  "margin at G = I",
                  reach.role() == CouplingRole.STATED ? "nominal coupling" : "the model as stated")
              + ROW.formatted("-".repeat(9), "-".repeat(23), "-".repeat(16)));
    }
    say(
        ROW.formatted(
            assessment.criterion().name(),
            assessment
                .margin()
                .value()
                .map(
                    margin ->
                        Digits.down(margin.value()) + (margin.atLimit() ? " (the limit)" : ""))
                .orElse(
                    assessment.margin() instanceof Finding.Skipped<Margin>
                        ? "skipped"
                        : "not known"),
            assessment.nominalCertified()
                ? "certified stable"
                : assessment.margin().value().isPresent() ? "not reached" : "-"));
  }

  private void say(String text) {
    out.accept(Lines.wrapped(text, width));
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
    say("\nThe figures of the 1973 report, at G = I:\n");
    out.accept("\n" + table.omitting(partition.count() - MOST_ROWS).render(width));
  }

  private void couplingTerms(List<CouplingTerm> terms) {
    TextTable table =
        new TextTable(
            List.of(
                model.isCouplingImplied() ? "link into" : "coupling into",
                "from",
                "leading term",
                "norm"));
    terms.stream()
        .limit(MOST_ROWS)
        .forEach(
            term ->
                table.add(
                    List.of(
                        partition.names().get(term.row()),
                        partition.names().get(term.column()),
                        model.isCouplingImplied()
                            ? "-"
                            : coupling.name() + (term.power() > 1 ? "^" + term.power() : ""),
                        Numbers.format(term.norm()))));
    out.accept(
        terms.isEmpty() ? "" : "\n" + table.omitting(terms.size() - MOST_ROWS).render(width));
  }

  private void aggregate(BaselineAnalysis.Entry entry) {
    DMatrixRMaj aggregate = entry.aggregate().orElse(null);
    if (aggregate != null && partition.count() <= 8) {
      TextTable table =
          new TextTable(
              Stream.concat(
                      Stream.of(
                          entry.assessment().criterion().name()
                              + " aggregate"
                              + (model.isCouplingImplied()
                                  ? ""
                                  : " at nominal " + coupling.name())),
                      partition.names().stream())
                  .toList());
      for (int i = 0; i < partition.count(); i++) {
        table.add(
            Stream.concat(
                    Stream.of(partition.names().get(i)),
                    formatted(CommonOps_DDRM.extractRow(aggregate, i, null).data).stream())
                .toList());
      }
      out.accept("\n" + table.render(width));
    }
  }

  private static List<String> formatted(double[] values) {
    return Arrays.stream(values).mapToObj(Numbers::format).toList();
  }
}
