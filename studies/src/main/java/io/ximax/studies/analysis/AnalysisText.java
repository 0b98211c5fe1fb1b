package io.ximax.studies.analysis;

import io.ximax.model.Note;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.SetAside;
import io.ximax.model.assessment.Stability;
import io.ximax.model.assessment.StableRange;
import io.ximax.model.criteria.CouplingTerm;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.criteria.Margin;
import io.ximax.model.document.Numbers;
import io.ximax.model.system.Coupling;
import io.ximax.model.system.Model;
import io.ximax.model.system.Partition;
import io.ximax.studies.results.Lines;
import io.ximax.studies.results.LoopFigures;
import io.ximax.studies.results.Sampling;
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

  /** The margins' rows come one by one, so their columns are as wide as any could need. */
  private static final String ROW = "%-9s  %-23s  %s\n";

  private final Model model;
  private final double decay;
  private final int width;
  private final String sampling;
  private final Consumer<String> out;
  private boolean undecided;
  private boolean hasRows;
  private final Partition partition;
  private final Coupling coupling;

  public AnalysisText(
      Model model, List<Note> readings, double decay, int width, Consumer<String> out) {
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
    String outlook = new Outlook(analysis).text();
    say(outlook.isEmpty() ? "" : "\n" + outlook + "\n");
    loops(analysis.signOff().loops());
    say(
        analysis.signOff().requirements().stream()
            .map(own -> "\n" + own.sentence())
            .collect(
                Collectors.joining(
                    "", "", analysis.signOff().requirements().isEmpty() ? "" : "\n")));
    analysis
        .functions()
        .filter(found -> analysis.signOff().loops().isEmpty() || partition.count() > 1)
        .ifPresent(this::subsystems);
    couplingTerms(analysis.couplingTerms());
    analysis.entries().forEach(this::aggregate);
  }

  private void loops(List<LoopFigures> loops) {
    TextTable table = new TextTable(List.of("proved margins at", "gain", "phase", "delay", "disk"));
    loops.forEach(loop -> loop.rows(model.period() > 0).forEach(table::add));
    out.accept(loops.isEmpty() ? "" : "\n" + table.render(width));
    loops.stream()
        .filter(loop -> !loop.crossovers().isEmpty())
        .forEach(
            loop ->
                say(
                    "\nAt %s the loop's gain is 1 at a frequency of %s.\n"
                        .formatted(
                            loop.at().get(0),
                            loop.crossovers().stream()
                                .limit(MOST_ROWS)
                                .map(frequency -> Numbers.format(frequency, 4))
                                .collect(Collectors.joining(", ")))));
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
    say("\nVerdict: %s%s%s%s%s.\n".formatted(verdict.label(), sampling, scope, apart, ground));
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
      say("It does not decay at the required rate at the nominal coupling.\n");
    }
    boolean openAtZero = assessor.exactMargin().value().filter(exact -> exact == 0).isPresent();
    assessor
        .stableRange()
        .value()
        .ifPresent(
            range ->
                say(
                    "%s %s for |%s| from %s to %s%s.\n"
                        .formatted(
                            Declared.without(model.uncertainty()),
                            decay > 0 ? "decays at the required rate" : "is stable",
                            coupling.name(),
                            (openAtZero && range.from() == 0 ? "just above " : "")
                                + Numbers.format(range.from()),
                            Numbers.format(range.to()),
                            range.to() == coupling.limit() ? ", the limit" : "")));
  }

  @Override
  public void assessed(Assessment assessment) {
    if (!hasRows) {
      hasRows = true;
      say(
          "\n"
              + ROW.formatted("criterion", "margin at G = I", "nominal coupling")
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
                        Numbers.format(margin.value()) + (margin.atLimit() ? " (the limit)" : ""))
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
      out.accept("\n" + table.render(width));
    }
  }

  private static List<String> formatted(double[] values) {
    return Arrays.stream(values).mapToObj(Numbers::format).toList();
  }
}
