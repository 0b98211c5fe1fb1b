package io.ximax.model.modelfile;

import io.ximax.model.Note;
import io.ximax.model.document.Fields;
import io.ximax.model.document.InputFiles;
import io.ximax.model.document.Node;
import io.ximax.model.matrixfile.FileMatrix;
import io.ximax.model.matrixfile.MatrixFiles;
import io.ximax.model.matrixfile.Selection;
import io.ximax.model.matrixfile.SparseMatrix;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** The matrices that a model takes from files, in the order of its states. Immutable. */
final class NamedMatrices {
  static final List<String> KEYS = List.of("A", "E", "B", "K", "C");

  /** Anything that ends in an extension. The end of 1.e5 is none. */
  private static final Pattern FILE_NAME =
      Pattern.compile("(?s).*\\.(?![eEdD]\\d*$)[A-Za-z][A-Za-z0-9]*");

  private final Map<String, FileMatrix> files = new LinkedHashMap<>();

  /** Takes matrices that have been read already. */
  NamedMatrices(Map<String, FileMatrix> read) {
    files.putAll(read);
  }

  NamedMatrices(Fields fields, Path folder) {
    for (String key : KEYS) {
      Node node = fields.optional(key);
      if (node != null && namesFile(node) && !(key.equals("K") && FeedbackPattern.isOne(node))) {
        files.put(key, load(node, key, folder));
      }
    }
  }

  static FileMatrix load(Node reference, String key, Path folder) {
    return reference instanceof Node.Mapping
        ? load(Fields.of(reference, key, "file", "variable", "sheet", "negate"), key, folder)
        : load(reference, Selection.of(key), folder);
  }

  static boolean namesFile(Node matrix) {
    return matrix instanceof Node.Mapping
        || (matrix instanceof Node.Scalar name
            && FILE_NAME.matcher(name.value().strip()).matches());
  }

  private static FileMatrix load(Fields reference, String key, Path folder) {
    Node variable = reference.optional("variable");
    Node sheet = reference.optional("sheet");
    Node negate = reference.optional("negate");
    FileMatrix matrix =
        load(
            reference.required("file"),
            new Selection(
                key,
                variable == null ? null : variable.text("variable"),
                sheet == null ? null : sheet.text("sheet")),
            folder);
    return negate != null && negate.flag("negate") ? matrix.negated() : matrix;
  }

  private static FileMatrix load(Node file, Selection wanted, Path folder) {
    String name = file.text("file");
    Path path = InputFiles.resolve(folder, name, file.place());
    if (!Files.exists(path)) {
      throw file.error(
          "%s names %s, but there is no such file; %s"
              .formatted(
                  wanted.key(),
                  path,
                  name.startsWith("-")
                      ? "to negate a matrix, write {file: %s, negate: true}"
                          .formatted(name.substring(1).strip())
                      : "paths are relative to the model file"));
    }
    return MatrixFiles.read(path, wanted);
  }

  /** The sizes of the subsystems, if A is a cell array of square blocks. */
  List<Integer> blocks() {
    FileMatrix a = files.get("A");
    return a == null ? List.of() : a.blocks();
  }

  /** The matrices with their rows and columns in the model's order. Adds what there is to say. */
  Map<String, SparseMatrix> arranged(Fields fields, Consumer<Note> notes) {
    files.values().stream().flatMap(file -> file.notes().stream()).distinct().forEach(notes);
    FileMatrix a = files.get("A");
    if (a != null) {
      Neighbours.check(a, fields, notes);
    }
    return new Alignment(fields, files, notes).matrices();
  }
}
