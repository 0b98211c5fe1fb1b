package io.ximax.studies.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Columns aligned with spaces. A column that holds nothing but dashes is left out. */
public final class TextTable {
  private final List<String> headings;
  private final List<List<String>> rows = new ArrayList<>();
  private int omitted;

  public TextTable(List<String> headings) {
    this.headings = headings;
  }

  public void add(List<String> row) {
    rows.add(row.stream().map(cell -> cell.replaceAll("\\p{Cntrl}", " ")).toList());
  }

  /** Counts rows that were not even added among those that are not shown. */
  public TextTable omitting(int count) {
    omitted = Math.max(0, count);
    return this;
  }

  public String render(int mostRows) {
    List<List<String>> shown = rows.subList(0, Math.min(rows.size(), mostRows));
    int[] widths = new int[headings.size()];
    for (int k = 0; k < widths.length; k++) {
      boolean used = false;
      for (List<String> row : shown) {
        widths[k] = Math.max(widths[k], row.get(k).length());
        used |= !row.get(k).equals("-");
      }
      widths[k] = used ? Math.max(widths[k], headings.get(k).length()) : 0;
    }
    StringBuilder text = new StringBuilder(line(headings, widths));
    text.append(line(Arrays.stream(widths).mapToObj("-"::repeat).toList(), widths));
    shown.forEach(row -> text.append(line(row, widths)));
    int more = omitted + rows.size() - shown.size();
    return text + (more > 0 ? "... and " + more + " more\n" : "");
  }

  private static String line(List<String> cells, int[] widths) {
    StringBuilder line = new StringBuilder();
    for (int k = 0; k < widths.length; k++) {
      if (widths[k] > 0) {
        line.append(cells.get(k)).append(" ".repeat(widths[k] + 2 - cells.get(k).length()));
      }
    }
    return line.toString().stripTrailing() + "\n";
  }
}
