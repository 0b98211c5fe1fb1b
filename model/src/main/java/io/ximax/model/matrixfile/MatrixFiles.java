package io.ximax.model.matrixfile;

import io.ximax.model.Heap;
import io.ximax.model.Limits;
import io.ximax.model.document.InputFiles;
import io.ximax.model.document.Place;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Reads a matrix from a file, whose content decides the format: extensions often mislead. */
public final class MatrixFiles {
  private static final String HDF5 = "\u0089HDF";
  private static final int MAT73_HEADER_BYTES = 512;

  /** The beginnings of sound files that ximax does not read, with what to do about each. */
  private static final Map<String, String> FOREIGN =
      Map.of(
          HDF5,
          "this is a plain HDF5 file, which does not say in which order its matrices are"
              + " stored; save a MAT file with '-v7', or a .npy file",
          "Octave-1-",
          "this is Octave's binary format; save the matrix without -binary, or with -v7",
          "\u00D0\u00CF\u0011\u00E0",
          "this is an .xls workbook, or one with a password; save it as a plain .xlsx, or as"
              + " CSV",
          "\u0080\u0004\u0095",
          "this is a Python pickle, which ximax never opens; save the matrix with numpy.save",
          "\u0080\u0005\u0095",
          "this is a Python pickle, which ximax never opens; save the matrix with numpy.save");

  private final Path file;
  private final Selection wanted;
  private final Place place;

  private MatrixFiles(Path file, Selection wanted) {
    this.file = file;
    this.wanted = wanted;
    place = new Place(file.toString(), 0);
  }

  /**
   * Reads the wanted matrix.
   *
   * @throws InputException if the file is damaged or too large, or leaves in doubt which is meant
   */
  public static FileMatrix read(Path file, Selection wanted) {
    MatrixFiles reader = new MatrixFiles(file, wanted);
    try {
      FileMatrix matrix =
          reader.read(reader.unzipped(InputFiles.bytes(file, Limits.MATRIX_FILE_BYTES)));
      if (wanted.key().matches("[AE]")) {
        Headers.refuseCounters(matrix.values(), reader.place);
      }
      return matrix;
    } catch (Damage damage) {
      throw reader.place.error(
          "the file is damaged: %s; save it again".formatted(damage.getMessage()));
    }
  }

  private byte[] unzipped(byte[] bytes) {
    if (bytes.length < 2 || bytes[0] != 0x1f || bytes[1] != (byte) 0x8b) {
      return bytes;
    }
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
      return Sizes.unpack(in, place);
    } catch (IOException e) {
      throw new Damage("it cannot be decompressed");
    }
  }

  private FileMatrix read(byte[] bytes) {
    String start = new String(bytes, 0, Math.min(bytes.length, 128), StandardCharsets.ISO_8859_1);
    FOREIGN.forEach(
        (signature, advice) -> {
          if (start.startsWith(signature)) {
            throw place.error(advice);
          }
        });
    if (start.startsWith(NpyArray.MAGIC)) {
      return alone(NpyArray.of(bytes).stored(() -> bytes, isColumn()));
    }
    if (start.startsWith("PK\3\4")) {
      return archive(bytes);
    }
    if (start.startsWith("MATLAB 7.3") || (start.startsWith("MATLAB") && isHdf5(bytes))) {
      return Mat73Reader.read(bytes, place, this::variable);
    }
    if (Mat5Reader.recognizes(start)) {
      return variable(new Mat5Reader(place).read(bytes));
    }
    Damage.unless(!start.startsWith("MATLAB 5.0 MAT-file"), "its header is cut short or changed");
    if (Mat4Reader.recognizes(bytes)) {
      return variable(Mat4Reader.read(bytes));
    }
    Heap.require("reading " + file, heapFor(bytes));
    return text(InputFiles.text(bytes, place.source()));
  }

  /** A file of version 7.3 may call itself 7.0. HDF5 begins behind its header. */
  private static boolean isHdf5(byte[] bytes) {
    return bytes.length > MAT73_HEADER_BYTES + HDF5.length()
        && new String(bytes, MAT73_HEADER_BYTES, HDF5.length(), StandardCharsets.ISO_8859_1)
            .equals(HDF5);
  }

  /** Text is held a few times over, and each word of it as an object. */
  private static double heapFor(byte[] text) {
    long words = 0;
    for (int k = 1; k < text.length; k++) {
      words += isGap(text[k]) && !isGap(text[k - 1]) ? 1 : 0;
    }
    boolean byLines = text.length > 1 && text[0] == '%' && text[1] == '%';
    return 5.0 * text.length + (byLines ? 35.0 : 90.0) * words;
  }

  private static boolean isGap(byte character) {
    return character == ',' || character == ';' || Character.isWhitespace(character);
  }

  private FileMatrix archive(byte[] bytes) {
    Archive archive = new Archive(bytes, place);
    if (NpzReader.recognizes(archive)) {
      NpzReader reader = new NpzReader(archive, place);
      return reader.isSparse() ? alone(reader.sparse()) : variable(reader.variables(isColumn()));
    }
    if (!WorkbookReader.recognizes(archive)) {
      throw place.error(
          "this archive is neither an .xlsx workbook nor a NumPy .npz; save the matrix as one of"
              + " those, or as CSV");
    }
    refuse("variable", wanted.variable(), "a workbook has sheets; write 'sheet'");
    return new Workspace(Contents.of(new WorkbookReader(archive, place).sheets()), "sheet", place)
        .read(wanted.key(), wanted.sheet());
  }

  private FileMatrix text(String text) {
    if (MatrixMarket.recognizes(text, file)) {
      List<String> comments = text.lines().takeWhile(line -> line.startsWith("%")).toList();
      return alone(
          new Stored.Matrix(
              "matrix",
              null,
              where -> FileMatrix.of(MatrixMarket.read(text, where.source())).remarked(comments)));
    }
    List<String> lines = text.lines().toList();
    if (OctaveText.recognizes(text)) {
      Damage.unless(text.endsWith("\n"), "it is cut short");
      return variable(new OctaveText(lines).variables());
    }
    if (NestedLists.recognizes(text, file)) {
      Map<String, Stored> lists = new NestedLists(text, place.source(), isColumn()).variables();
      Stored nameless = lists.size() == 1 ? lists.get("array 1") : null;
      return nameless != null ? alone(nameless) : variable(lists);
    }
    if (MatlabScript.recognizes(lines, file)) {
      return variable(new MatlabScript(place.source()).read(lines));
    }
    if (ConsoleText.recognizes(lines)) {
      return variable(new ConsoleText(lines).contents());
    }
    return alone(new Stored.Matrix("table", null, where -> Table.read(lines, 1, where.source())));
  }

  /** An array of one dimension is a column of B, and a row of anything else. */
  private boolean isColumn() {
    return wanted.key().equals("B");
  }

  private FileMatrix variable(Map<String, Stored> variables) {
    return variable(Contents.of(variables));
  }

  private FileMatrix variable(Contents contents) {
    refuse("sheet", wanted.sheet(), "this is not a workbook; remove it");
    return new Workspace(contents, "variable", place).read(wanted.key(), wanted.variable());
  }

  /** The content of a format that has no names. */
  private FileMatrix alone(Stored content) {
    refuse("sheet", wanted.sheet(), "this is not a workbook; remove it");
    refuse("variable", wanted.variable(), "this file holds one matrix without a name; remove it");
    if (content instanceof Stored.Matrix matrix) {
      return Workspace.alone(matrix.read().apply(place), wanted.key(), place);
    }
    throw place.error(
        "%s needs a real matrix, but found %s%s"
            .formatted(
                wanted.key(),
                content.description(),
                content.advice().isEmpty() ? "" : "; " + content.advice()));
  }

  private void refuse(String key, @Nullable String given, String reason) {
    if (given != null) {
      throw place.error("'%s' is given, but %s".formatted(key, reason));
    }
  }
}
