package io.ximax.model.matrixfile;

import io.ximax.model.document.Place;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The sheets of an {@code .xlsx} workbook, each as a {@link Table} of its stored values. */
final class WorkbookReader {
  private static final String WORKBOOK = "xl/workbook.xml";
  private static final int MOST_COLUMNS = 16_384;
  private static final int MOST_REMARKS = 1000;

  private final Archive archive;
  private final Place place;
  private final List<String> strings = new ArrayList<>();
  private final BitSet dateStyles = new BitSet();

  /** Set by programs that write formulas without computing them, and store 0 as their value. */
  private boolean uncalculated;

  private double cells;

  /** Rows of words with at most one number, which may speak of any sheet's matrix. */
  private final List<String> remarks = new ArrayList<>();

  WorkbookReader(Archive archive, Place place) {
    this.archive = archive;
    this.place = place;
  }

  static boolean recognizes(Archive archive) {
    return archive.names().contains(WORKBOOK);
  }

  Map<String, Stored> sheets() {
    Sizes.checkBytes(
        archive.names().stream()
            .filter(name -> !name.startsWith("xl/media/"))
            .mapToDouble(archive::size)
            .sum(),
        place);
    Map<String, String> parts = sheetParts();
    Map<String, String> listed = new LinkedHashMap<>();
    XmlPart book = new XmlPart(archive, WORKBOOK);
    book.children(
        child -> {
          if (child.equals("sheets")) {
            book.each("sheet", () -> listed.put(book.attribute("name"), book.attribute("id")));
          } else if (child.equals("calcPr")) {
            uncalculated = book.attribute("fullCalcOnLoad").matches("1|true");
          }
        });
    Map<String, Stored> sheets = new LinkedHashMap<>();
    listed.forEach(
        (name, id) -> {
          String part = parts.remove(id);
          if (part == null) {
            throw new Damage("the sheet %s is missing from it".formatted(name));
          }
          sheets.put(name, sheet(new XmlPart(archive, part)));
        });
    return sheets;
  }

  /** Reads the parts that all sheets share, and returns the names of the others by their ids. */
  private Map<String, String> sheetParts() {
    // The names of parts are alike in any letter case.
    Map<String, String> names = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    archive.names().forEach(name -> names.put(name, name));
    Map<String, String> parts = new HashMap<>();
    Map<String, String> byType = new HashMap<>();
    XmlPart links = new XmlPart(archive, "xl/_rels/workbook.xml.rels");
    links.each(
        "Relationship",
        () -> {
          String target = links.attribute("Target");
          String path = target.startsWith("/") ? target.substring(1) : "xl/" + target;
          parts.put(links.attribute("Id"), names.getOrDefault(path, path));
          byType.put(links.attribute("Type").replaceFirst(".*/", ""), path);
        });
    String styles = names.get(byType.getOrDefault("styles", "xl/styles.xml"));
    if (styles != null) {
      dateStyles.or(DateStyles.of(new XmlPart(archive, styles)));
    }
    String shared = names.get(byType.getOrDefault("sharedStrings", "xl/sharedStrings.xml"));
    if (shared != null) {
      XmlPart table = new XmlPart(archive, shared);
      table.each("si", () -> strings.add(table.richText()));
    }
    return parts;
  }

  private Stored sheet(XmlPart xml) {
    List<Table.Row> rows = new ArrayList<>();
    int[] line = {0};
    Runnable readRow =
        () -> {
          int next = xml.number("r", line[0] + 1);
          Damage.unless(next > line[0], "its rows are out of order");
          line[0] = next;
          List<String> texts = row(xml);
          if (!texts.isEmpty()) {
            rows.add(new Table.Row(next, texts));
            keepIfRemark(texts);
          }
        };
    xml.each("sheetData", () -> xml.each("row", readRow));
    if (rows.stream()
        .flatMap(row -> row.cells().stream())
        .allMatch(cell -> cell.isEmpty() || Cells.isLabel(cell) || Cells.isComment(cell))) {
      return new Stored.Text(
          "no numbers",
          () ->
              rows.stream()
                  .flatMap(row -> row.cells().stream())
                  .filter(cell -> !cell.isEmpty())
                  .toList());
    }
    return new Stored.Matrix(
        rows.size() + " rows",
        null,
        where -> Table.ofSheet(rows, where.source()).remarked(remarks));
  }

  private void keepIfRemark(List<String> texts) {
    if (remarks.size() < MOST_REMARKS) {
      List<String> filled = texts.stream().filter(text -> !text.isEmpty()).toList();
      if (Cells.isLabel(filled.get(0))
          && filled.stream().filter(Cells::isNumber).limit(2).count() < 2) {
        remarks.add(String.join(",", filled));
      }
    }
  }

  /** A cell that is empty costs nothing unless one with a value follows it. */
  private List<String> row(XmlPart xml) {
    List<String> texts = new ArrayList<>();
    int[] column = {-1};
    xml.each(
        "c",
        () -> {
          String reference = xml.attribute("r");
          int next = reference.isEmpty() ? column[0] + 1 : column(reference);
          Damage.unless(next > column[0], "its cells are out of order");
          column[0] = next;
          String text = Separator.trimmed(cell(xml));
          if (!text.isEmpty()) {
            cells += next + 1 - texts.size();
            Sizes.checkBytes(8 * cells, place);
            texts.addAll(Collections.nCopies(next - texts.size(), ""));
            texts.add(text);
          }
        });
    return texts;
  }

  /** The column of a reference such as AB12, counted from 0. */
  private static int column(String reference) {
    int column = 0;
    for (int k = 0; k < reference.length() && !Character.isDigit(reference.charAt(k)); k++) {
      int letter = Character.toUpperCase(reference.charAt(k)) - 'A';
      column = 26 * column + letter + 1;
      Damage.unless(
          letter >= 0 && letter < 26 && column <= MOST_COLUMNS, "a cell has no valid place");
    }
    return column - 1;
  }

  /** A value that is not to be trusted becomes a text like a spreadsheet's own errors. */
  private String cell(XmlPart xml) {
    String type = xml.attribute("t");
    boolean dated = dateStyles.get(xml.number("s", 0));
    Map<String, String> parts = new HashMap<>(4);
    xml.children(child -> parts.put(child, child.equals("is") ? xml.richText() : xml.text()));
    String raw = parts.getOrDefault("is", parts.getOrDefault("v", ""));
    if (parts.containsKey("f") && (raw.isEmpty() || (uncalculated && raw.equals("0")))) {
      return Cells.NOT_COMPUTED;
    }
    if (raw.isEmpty()) {
      return "";
    }
    return switch (type) {
      case "", "n" -> dated ? Cells.DATE : raw;
      case "d" -> Cells.DATE;
      case "b" -> raw.matches("0|false") ? "#FALSE" : "#TRUE";
      case "e" -> raw.startsWith("#") ? raw : "#VALUE!";
      case "s" -> Normalizer.normalize(sharedString(xml.whole(raw)), Normalizer.Form.NFC);
      case "str", "inlineStr" -> Normalizer.normalize(raw, Normalizer.Form.NFC);
      default -> throw new Damage("a cell is of an unknown type");
    };
  }

  private String sharedString(int index) {
    Damage.unless(index < strings.size(), "a cell refers to no text");
    return strings.get(index);
  }
}
