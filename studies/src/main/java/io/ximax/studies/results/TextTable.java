package io.ximax.studies.results;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Columns aligned with spaces. A column that holds nothing but dashes is left out. To fit a width,
 * the headings are broken first, and then the columns go into several blocks, each of which repeats
 * those that name the rows.
 */
public final class TextTable {
  private static final String NOTHING = "-";
  private static final int GAP = 2;

  /** A column of words is not made narrower than this. */
  private static final int NARROWEST = 24;

  /** A column, by its position, and the width that it gets. */
  private record Slot(int column, int width) {}

  private final List<String> headings;
  private final List<List<String>> rows = new ArrayList<>();
  private int keys = 1;
  private boolean folds;
  private int omitted;

  public TextTable(List<String> headings) {
    this.headings = headings;
  }

  public void add(List<String> row) {
    rows.add(row.stream().map(cell -> cell.replaceAll("\\p{Cntrl}", " ")).toList());
  }

  /** Counts rows that were not added, as a line below the table. */
  public TextTable omitting(int count) {
    omitted = Math.max(0, count);
    return this;
  }

  /**
   * So many columns name the rows. Where room is short, any other that is alike in all rows is said
   * once below them.
   */
  public TextTable namedBy(int columns) {
    keys = columns;
    folds = true;
    return this;
  }

  public String render(int width) {
    List<Integer> used =
        IntStream.range(0, headings.size())
            .filter(k -> !cells(k).allMatch(NOTHING::equals))
            .boxed()
            .collect(Collectors.toCollection(ArrayList::new));
    List<Slot> plain =
        used.stream()
            .map(k -> new Slot(k, Math.max(narrow(k).width, headings.get(k).length())))
            .toList();
    Deque<String> shared = new ArrayDeque<>();
    for (int k = used.size() - 1;
        folds && k > 0 && span(used.stream().map(this::narrow).toList()) > width;
        k--) {
      int column = used.get(k);
      if (column >= keys && cells(column).distinct().count() == 1) {
        shared.addFirst(headings.get(column) + ": " + rows.get(0).get(used.remove(k)));
      }
    }
    return (span(plain) <= width ? block(plain, true) : blocks(used, width))
        + (omitted > 0 ? "... and " + omitted + " more\n" : "")
        + (shared.isEmpty()
            ? ""
            : Lines.wrapped(
                (rows.size() > 1 ? "In every row, " : "") + String.join("; ", shared) + "\n",
                width));
  }

  private Stream<String> cells(int column) {
    return rows.stream().map(row -> row.get(column));
  }

  /** As wide as its cells, and as the words of its heading. */
  private Slot narrow(int column) {
    int cells = cells(column).mapToInt(String::length).max().orElse(0);
    return new Slot(
        column,
        Lines.of(headings.get(column), cells).stream()
            .mapToInt(String::length)
            .reduce(cells, Math::max));
  }

  private static int span(List<Slot> slots) {
    return slots.stream().mapToInt(slot -> slot.width + GAP).sum() - GAP;
  }

  private String blocks(List<Integer> used, int width) {
    List<Slot> names = used.stream().filter(k -> k < keys).map(this::narrow).toList();
    List<String> blocks = new ArrayList<>();
    List<Slot> block = new ArrayList<>(names);
    for (int column : used.subList(names.size(), used.size())) {
      Slot slot = narrow(column);
      int least =
          cells(column)
              .flatMap(cell -> Lines.of(cell, NARROWEST).stream())
              .mapToInt(String::length)
              .reduce(NARROWEST, Math::max);
      if (block.size() > names.size() && span(block) + GAP + Math.min(slot.width, least) > width) {
        blocks.add(block(block, blocks.isEmpty()));
        block = new ArrayList<>(names);
      }
      block.add(new Slot(column, Math.min(slot.width, Math.max(least, width - span(block) - GAP))));
    }
    blocks.add(block(block, blocks.isEmpty()));
    return String.join("\n", blocks);
  }

  /** A later block goes without the rows for which it has nothing. */
  private String block(List<Slot> slots, boolean first) {
    StringBuilder text = new StringBuilder(line(slots, slot -> headings.get(slot.column)));
    text.append(line(slots, slot -> "-".repeat(slot.width)));
    rows.stream()
        .filter(
            row ->
                first
                    || slots.stream()
                        .anyMatch(
                            slot -> slot.column >= keys && !row.get(slot.column).equals(NOTHING)))
        .forEach(row -> text.append(line(slots, slot -> row.get(slot.column))));
    return text.toString();
  }

  private static String line(List<Slot> slots, Function<Slot, String> cell) {
    List<List<String>> cells =
        slots.stream().map(slot -> Lines.of(cell.apply(slot), slot.width)).toList();
    StringBuilder text = new StringBuilder();
    for (int level = 0; level < cells.stream().mapToInt(List::size).max().orElse(0); level++) {
      StringBuilder line = new StringBuilder();
      for (int k = 0; k < slots.size(); k++) {
        String part = level < cells.get(k).size() ? cells.get(k).get(level) : "";
        line.append(part).append(" ".repeat(GAP + Math.max(0, slots.get(k).width - part.length())));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
