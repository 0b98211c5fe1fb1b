package io.ximax.model.matrixfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ximax.model.InputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the XML of a workbook may leave out or add. */
class WorkbookTest {
  private static final String ROW = "<row><c><v>3</v></c><c s='1'><v>4</v></c></row>";

  @TempDir private Path folder;

  /** Takes the rows of the only sheet, and the number format of style 1. */
  private FileMatrix read(String rows, int format, String code) throws IOException {
    Map<String, String> parts =
        Map.of(
            "xl/workbook.xml",
            "<workbook xmlns:r='r'><sheets><sheet name='A' r:id='a'/></sheets></workbook>",
            "xl/_rels/workbook.xml.rels",
            "<Relationships><Relationship Id='a' Target='/xl/Sheet.xml'/></Relationships>",
            "xl/styles.xml",
            "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='%s'/></numFmts><cellXfs><xf/><xf numFmtId='%s'/></cellXfs></styleSheet>"
                .formatted(code, format),
            "xl/sharedStrings.xml",
            "<sst><si><r><t>h</t></r><r><t>1</t></r><rPh><t>guide</t></rPh></si></sst>",
            "xl/sheet.xml",
            "\uFEFF<x:worksheet xmlns:x='x'><x:sheetData>%s</x:sheetData></x:worksheet>"
                .formatted(rows));
    Path file = folder.resolve("book.xlsx");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (var part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
      }
    }
    return MatrixFiles.read(file, Selection.of("K"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"iso-date.xlsx", "no-cell-refs.xlsx", "hash-title.xlsx"})
  void readsLikeTheCleanWorkbook(String name) {
    FileMatrix matrix = Fixtures.read(Fixtures.FOLDER.resolve("cases/" + name), "A", null);

    assertThat(matrix.values().toDense().data).containsExactly(-1, 0.1, 0.2, -2);
  }

  @Test
  void dateOfAnEastAsianEditionIsNoNumber() {
    assertThatThrownBy(
            () -> Fixtures.read(Fixtures.FOLDER.resolve("cases/cjk-date.xlsx"), "A", null))
        .hasMessageContaining("row 1, column 2 is 'a date'");
  }

  @ParameterizedTest
  @CsvSource({"14,", "27,", "36,", "47,", "58,", "71,", "164,[h]", "164,[$-411]ggge", "164,d.m."})
  void dateInAnyFormatIsRefused(int format, String code) {
    assertThatThrownBy(() -> read(ROW, format, code)).hasMessageContaining("column 2 is 'a date'");
  }

  @ParameterizedTest
  @CsvSource({"11,", "49,", "59,", "164,0.0E+00", "164,[Red]0 \"m/s\"", "164,General\\ \\s"})
  void otherFormatsLeaveTheNumber(int format, String code) throws IOException {
    assertThat(read(ROW, format, code).values().toDense().data).containsExactly(3, 4);
  }

  @Test
  void labelsAreReadWithoutTheirFontsAndGuides() throws IOException {
    String header =
        "<row><c t='s'><v>0</v></c><c"
            + " t='inlineStr'><is><t>h2</t><rPh><t>x</t></rPh></is></c></row>";

    assertThat(read(header + ROW, 0, "").columnLabels())
        .contains(Labels.certain(List.of("h1", "h2")));
  }

  @Test
  void emptyCellsFarToTheRightCountForNothing() throws IOException {
    String empty = "<row><c r='XFD1' s='1'/></row>".repeat(20_000);

    assertThat(read(ROW + empty, 0, "").values().toDense().data).containsExactly(3, 4);
    assertThatThrownBy(() -> read("<row><c r='XFD1'><v>1</v></c></row>".repeat(1100), 0, ""))
        .hasMessageContaining("limit of 128 MB");
  }

  @ParameterizedTest
  @CsvSource({
    "<row><c t='d'><v>2020-01-02</v></c><c><v>1</v></c></row>,a date",
    "<row><c t='e'><v>#REF!</v></c><c t='e'><v>#REF!</v></c></row>,#REF!",
    "<row><c t='b'><v>1</v></c><c t='b'><v>0</v></c></row>,#TRUE",
    "<row><c><f>1+1</f></c><c><f t='shared' si='0'/></c></row>,NOT COMPUTED",
    "<row><c r='B2'><v>1</v></c><c r='A2'><v>1</v></c></row>,out of order",
    "<row r='1'><c><v>1</v></c><c><v>1</v></c></row>,out of order",
    "<row><c t='s'><v>7</v></c></row>,refers to no text",
    "<row><c>,not valid XML"
  })
  void rowThatWentWrongDoesNotVanish(String row, String message) {
    assertThatThrownBy(() -> read(ROW + row, 0, ""))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void mutatedSheetIsReadOrRefused() throws IOException {
    String sound = "<row r='1'><c r='A1' t='s'><v>0</v></c><c r='B1' s='1'><v>2</v></c></row>";
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 300; trial++) {
      StringBuilder row = new StringBuilder(sound);
      row.setCharAt(random.nextInt(row.length()), "09-Zsbe<&' ".charAt(random.nextInt(11)));
      try {
        read(row.toString(), 0, "");
      } catch (InputException e) {
        refused++;
      }
    }

    assertThat(refused).isBetween(1, 299);
  }
}
