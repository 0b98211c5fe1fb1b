package io.ximax.model.signals;

import io.ximax.graph.Graph;
import io.ximax.model.Limits;
import io.ximax.model.expression.Form;
import io.ximax.model.expression.Sample;
import io.ximax.model.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The factors of the highest derivatives, which must be regular. Column j has the row that it is
 * paired with.
 */
public final class LeadingMatrix {
  /** Receives entries, of which those at one place add up. */
  public interface Entries {
    void add(int row, int column, double value);
  }

  private LeadingMatrix() {}

  /**
   * The rows of those irreducible blocks of a sparse matrix that are singular to working precision.
   */
  public static List<int[]> singularBlocks(int size, Consumer<Entries> source) {
    List<int[]> blocks =
        Graph.of(size, edges -> source.accept((i, j, value) -> edges.add(i, j))).loops().stream()
            .filter(block -> block.length <= Limits.SUBSYSTEM_STATES)
            .toList();
    int[] blockOf = new int[size];
    int[] place = new int[size];
    Arrays.fill(blockOf, -1);
    List<DMatrixRMaj> parts = new ArrayList<>();
    for (int[] block : blocks) {
      for (int k = 0; k < block.length; k++) {
        blockOf[block[k]] = parts.size();
        place[block[k]] = k;
      }
      parts.add(new DMatrixRMaj(block.length, block.length));
    }
    source.accept(
        (i, j, value) -> {
          if (blockOf[i] >= 0 && blockOf[i] == blockOf[j]) {
            parts.get(blockOf[i]).add(place[i], place[j], value);
          }
        });
    return IntStream.range(0, parts.size())
        .filter(k -> isSingular(parts.get(k)))
        .mapToObj(blocks::get)
        .toList();
  }

  /** What is not finite is refused where it is evaluated. */
  private static boolean isSingular(DMatrixRMaj block) {
    return Matrices.isFinite(block)
        && (block.numRows == 1 ? block.get(0) == 0 : Matrices.inverse(block) == null);
  }

  /** The same for some rows, as the signals that they are paired with. */
  static List<int[]> singularBlocks(List<Row> rows, Offsets offsets, Sample sample) {
    var values = sample.values();
    return singularBlocks(
        rows.size(),
        entries -> {
          for (int j = 0; j < rows.size(); j++) {
            int row = offsets.rowOf()[j];
            for (var term : rows.get(row).form().terms().entrySet()) {
              if (offsets.isLeading(row, term.getKey())) {
                entries.add(
                    j,
                    term.getKey().variable(),
                    values.applyAsDouble(term.getKey(), term.getValue()));
              }
            }
          }
        });
  }

  /**
   * In a singular block, replaces each row whose leading terms are exactly a combination of the
   * others' by the constraint that is left without them.
   */
  static void exposeConstraints(
      List<Row> rows, Offsets offsets, int[] block, Elimination elimination) {
    Map<Integer, Row> open = new LinkedHashMap<>();
    Arrays.stream(block)
        .map(j -> offsets.rowOf()[j])
        .sorted()
        .forEach(i -> open.put(i, rows.get(i)));
    for (int signal : block) {
      BiFunction<Integer, Row, Form> leading =
          (i, row) -> row.factorOf(signal, offsets.ofRows()[i] + offsets.ofSignals()[signal]);
      var chosen =
          open.entrySet().stream()
              .filter(own -> Elimination.isNumber(leading.apply(own.getKey(), own.getValue())))
              .findFirst()
              .orElse(null);
      if (chosen != null) {
        int level = offsets.ofRows()[chosen.getKey()];
        Row source = chosen.getValue();
        Form pivot = leading.apply(chosen.getKey(), source);
        open.remove(chosen.getKey());
        open.replaceAll(
            (i, row) ->
                offsets.ofRows()[i] != level || leading.apply(i, row).terms().isEmpty()
                    ? row
                    : elimination.combined(row, pivot, leading.apply(i, row), source));
      }
    }
    Set<Integer> own = Arrays.stream(block).boxed().collect(Collectors.toSet());
    open.forEach(
        (i, row) -> {
          if (row.form().terms().keySet().stream()
              .noneMatch(term -> own.contains(term.variable()) && offsets.isLeading(i, term))) {
            rows.set(i, row);
          }
        });
  }
}
