package io.ximax.model.matrixfile;

import io.ximax.model.InputException;
import io.ximax.model.document.Place;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** The sheets of an {@code .xlsx} workbook, each as a {@link Table} of its stored values. */
final class WorkbookReader {
  /** The parts of a number format that say nothing of dates: quoted text, colours and escapes. */
  private static final Pattern DECORATION =
      Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|(?i)general");

  private static final Pattern DATE = Pattern.compile("(?i)[dmyhs]");

  /** Set by programs that write formulas without computing them, and store 0 as their value. */
  private static final Pattern UNCALCULATED = Pattern.compile("fullCalcOnLoad=\"(1|true)\"");

  private final Place place;
  private final boolean uncalculated;
  private double cells;

  private WorkbookReader(Place place, boolean uncalculated) {
    this.place = place;
    this.uncalculated = uncalculated;
  }

  static boolean recognizes(Archive archive) {
    return archive.names().contains("xl/workbook.xml");
  }

  /** Makes a choice among the sheets while the workbook is open. */
  static FileMatrix read(
      byte[] bytes,
      Archive archive,
      Place place,
      Function<Map<String, Stored>, FileMatrix> choice) {
    // The library heeds neither sizes nor checksums, so all that it may read is checked first.
    List<String> parts =
        archive.names().stream().filter(name -> !name.startsWith("xl/media/")).toList();
    Sizes.checkBytes(parts.stream().mapToDouble(archive::size).sum(), place);
    parts.forEach(archive::content);
    String settings = new String(archive.content("xl/workbook.xml"), StandardCharsets.UTF_8);
    WorkbookReader reader = new WorkbookReader(place, UNCALCULATED.matcher(settings).find());
    ReadingOptions options = new ReadingOptions(archive.names().contains("xl/styles.xml"), true);
    if (settings.contains("purl.oclc.org/ooxml")) {
      throw place.error(
          "this is a Strict Open XML workbook; save it as an ordinary .xlsx, or as CSV");
    }
    try (ReadableWorkbook workbook =
        new ReadableWorkbook(new ByteArrayInputStream(bytes), options)) {
      Map<String, Stored> sheets = new LinkedHashMap<>();
      for (Sheet sheet : workbook.getSheets().toList()) {
        sheets.put(sheet.getName(), reader.sheet(sheet));
      }
      return choice.apply(sheets);
    } catch (InputException | Damage e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw place.error(
          "the workbook cannot be read (%s); save it again from your spreadsheet, or as CSV"
              .formatted(e.getMessage()));
    }
  }

  private Stored sheet(Sheet sheet) throws IOException {
    List<Table.Row> rows = new ArrayList<>();
    try (var stream = sheet.openStream()) {
      stream.forEach(
          row -> {
            List<String> texts = Separator.trimmed(row.stream().map(this::text).toList());
            cells += texts.size();
            Sizes.checkBytes(8 * cells, place);
            if (!texts.isEmpty()) {
              rows.add(new Table.Row(row.getRowNum(), texts));
            }
          });
    }
    if (rows.stream()
        .flatMap(row -> row.cells().stream())
        .allMatch(cell -> cell.isEmpty() || Cells.isLabel(cell))) {
      return new Stored.Text("no numbers", List::of);
    }
    return new Stored.Matrix(
        rows.size() + " rows",
        false,
        where -> new Table(rows, Separator.COMMA, where.source()).read());
  }

  /** A value that is not to be trusted becomes a text like a spreadsheet's own errors. */
  private String text(org.dhatim.fastexcel.reader.@Nullable Cell cell) {
    if (cell == null) {
      return "";
    }
    String raw = Objects.requireNonNullElse(cell.getRawValue(), "");
    if (cell.getFormula() != null && (raw.isEmpty() || (uncalculated && raw.equals("0")))) {
      return "#FORMULA NOT COMPUTED: save it from a spreadsheet";
    }
    if (cell.getValue() instanceof Boolean flag) {
      return flag ? "#TRUE" : "#FALSE";
    }
    String format =
        DECORATION
            .matcher(Objects.requireNonNullElse(cell.getDataFormatString(), ""))
            .replaceAll("");
    if (cell.getValue() instanceof BigDecimal && DATE.matcher(format).find()) {
      return Cells.DATE;
    }
    return Normalizer.normalize(raw, Normalizer.Form.NFC);
  }
}
