package io.ximax.model.signals;

import io.ximax.model.InputException;
import io.ximax.model.document.Names;
import io.ximax.model.expression.Form;
import io.ximax.model.expression.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Brings rows to a form in which their highest derivatives are determined, or says why they have
 * none. One thread's.
 */
final class Regularization {
  private final List<Row> rows;
  private final List<String> signals;
  private final Sample sample;
  private final Elimination elimination;
  private Offsets offsets;

  /** It changes the rows in place. */
  Regularization(List<Row> rows, List<String> signals, Sample sample, Elimination elimination) {
    this.rows = rows;
    this.signals = signals;
    this.sample = sample;
    this.elimination = elimination;
    offsets = Offsets.of(rows, signals);
  }

  Offsets offsets() {
    requireProper();
    // With their derivatives put in, more signals are states, on which what varies can act by
    // itself.
    boolean needed =
        offsets.impulsive().length > 0
            || elimination.mustKeepOrder(rows)
            || IntStream.range(0, rows.size())
                .anyMatch(i -> offsets.ofRows()[i] > 0 && !rows.get(i).source().transfer());
    boolean substituted = needed && substituteDefinitions();
    List<int[]> singular = singularBlocks();
    if (singular.isEmpty()) {
      return offsets;
    }
    FirstOrder.checkSize(rows);
    for (int[] block : singular) {
      if (substituted || sources(block).anyMatch(Equation::isDefinition)) {
        throw error(
            block,
            "the loop through %s is ill-posed: its gain at infinite frequency is 1, so nothing"
                + " determines %s");
      }
      LeadingMatrix.exposeConstraints(rows, offsets, block, elimination);
    }
    rows.replaceAll(row -> row.with(row.form()));
    offsets = Offsets.of(rows, signals);
    for (int[] block : singularBlocks()) {
      throw error(
          block,
          "E is singular: %s do not determine every derivative of %s. Either the index is above 1,"
              + " or rows of E are dependent only to within rounding; write each constraint as an"
              + " equation without derivatives");
    }
    return offsets;
  }

  private List<int[]> singularBlocks() {
    int[] impulsive = offsets.impulsive();
    if (impulsive.length > 0) {
      int row = offsets.rowOf()[impulsive[0]];
      int[] constrained =
          rows.get(row).form().terms().keySet().stream()
              .filter(term -> term.variable() != impulsive[0] && offsets.isLeading(row, term))
              .mapToInt(Form.Term::variable)
              .distinct()
              .toArray();
      throw error(
          constrained.length > 0 ? constrained : impulsive,
          "the system has an index above 1: %s would have to be differentiated, to determine "
              + signals.get(impulsive[0]).replace("%", "%%")
              + " from %s. Solve that constraint beforehand, and leave out the signal that it"
              + " fixes");
    }
    return LeadingMatrix.singularBlocks(rows, offsets, sample);
  }

  /** In a proper loop, the highest derivative of each output is that of its own denominator. */
  private void requireProper() {
    int[] displaced =
        IntStream.range(0, rows.size())
            .filter(
                j ->
                    rows.get(offsets.rowOf()[j]).source().defines() != j
                        && rows.get(offsets.rowOf()[j]).source().transfer())
            .toArray();
    if (displaced.length > 0) {
      throw error(
          displaced,
          "the loop through %s is improper: its gain from %s grows without a bound with the"
              + " frequency. Add a filter, such as 1/(tf*s + 1), to a derivative");
    }
  }

  /**
   * Puts in each defined signal whose derivative is taken, or that is one itself, unless something
   * in it varies in time. Returns whether there was any.
   */
  private boolean substituteDefinitions() {
    FirstOrder.checkSize(rows);
    List<Row> written = List.copyOf(rows);
    for (List<Row> before = List.of(); !before.equals(rows); ) {
      before = List.copyOf(rows);
      for (int i = 0; i < rows.size(); i++) {
        Row row = rows.get(i);
        int signal = row.source().defines();
        if (row.orders().getOrDefault(signal, -1) == 0
            && !elimination.varies(row)
            && (offsets.ofSignals()[signal] < 0
                || rows.stream().anyMatch(other -> other.factorOf(signal).order() > 0))) {
          elimination.substitute(rows, i, signal);
          rows.set(i, row.with(Form.variable(signal, 0)));
        }
      }
      offsets = Offsets.of(rows, signals);
    }
    return !written.equals(rows);
  }

  private Stream<Equation> sources(int[] paired) {
    return Arrays.stream(paired)
        .map(j -> offsets.rowOf()[j])
        .sorted()
        .mapToObj(i -> rows.get(i).source());
  }

  /** Takes some signals, and a message with places for their equations and their names. */
  private InputException error(int[] paired, String message) {
    return sources(paired)
        .findFirst()
        .orElseThrow()
        .place()
        .error(
            message.formatted(
                Equation.list(sources(paired)),
                Names.some(Arrays.stream(paired).mapToObj(signals::get).toList())));
  }
}
