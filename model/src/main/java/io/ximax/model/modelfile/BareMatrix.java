package io.ximax.model.modelfile;

import io.ximax.model.Limits;
import io.ximax.model.Note;
import io.ximax.model.document.InputFiles;
import io.ximax.model.document.Node;
import io.ximax.model.document.Numbers;
import io.ximax.model.document.Place;
import io.ximax.model.matrixfile.FileMatrix;
import io.ximax.model.matrixfile.Labels;
import io.ximax.model.matrixfile.MatrixFiles;
import io.ximax.model.matrixfile.Selection;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The model that a matrix file stands for by itself: A, with E and a sample time if it has them.
 */
final class BareMatrix {
  private static final Pattern MATRIX_NAME =
      Pattern.compile("(?is).*\\.(mat|mtx|csv|tsv|npy|npz|xls[xm]?|ods|m|gz|h5)");
  private static final Pattern MODEL_NAME = Pattern.compile("(?is).*\\.(ya?ml|json)");
  private static final Pattern MODEL_KEY =
      Pattern.compile("(?im)(^|[{,])\\s*+[\"']?(A|equations|subsystems|models|kind)[\"']?\\s*+:");

  private BareMatrix() {}

  /** By its extension, or else by whether it has a key that a model or a study needs. */
  static boolean recognizes(Path file) {
    if (MATRIX_NAME.matcher(file.toString()).matches()
        || MODEL_NAME.matcher(file.toString()).matches()
        || !Files.isRegularFile(file)) {
      return MATRIX_NAME.matcher(file.toString()).matches();
    }
    byte[] bytes = InputFiles.bytes(file, Limits.MATRIX_FILE_BYTES);
    return !MODEL_KEY
        .matcher(
            new String(bytes, StandardCharsets.ISO_8859_1)
                .replace("\0", "")
                .replaceFirst("^[\u00EF\u00BB\u00BF\u00FE\u00FF]+", ""))
        .find();
  }

  /** The keys of that model, and its matrices. Adds a note if it is in discrete time. */
  static Node.Mapping read(Path file, Map<String, FileMatrix> matrices, Consumer<Note> notes) {
    Place place = new Place(file.toString(), 0);
    FileMatrix a = MatrixFiles.read(file, Selection.of("A"));
    if (a.values().rows() != a.values().columns()) {
      throw place.error(
          "the matrix is %s x %s, but a state matrix is square"
              .formatted(a.values().rows(), a.values().columns()));
    }
    matrices.put("A", a);
    Node.Mapping model =
        new Node.Mapping(List.of(), place).with("A", new Node.Scalar(file.toString(), place));
    FileMatrix.Variable e = a.neighbours().get(FileMatrix.Neighbour.MASS_MATRIX);
    FileMatrix mass = e == null ? null : e.read().get();
    if (e != null && mass != null && mass.values().rows() == a.values().rows()) {
      matrices.put("E", mass.with(Note.Code.VARIABLE_READ.note("E is %s", e.description())));
      model = model.with("E", new Node.Scalar(file.toString(), place));
    }
    FileMatrix.Variable time = a.neighbours().get(FileMatrix.Neighbour.SAMPLE_TIME);
    if (time != null) {
      double period = time.read().get().values().toDense().get(0);
      // MATLAB and Octave write −1 for a period that is not specified.
      model = model.with("dt", new Node.Scalar(Numbers.exact(period > 0 ? period : 1), place));
      notes.accept(
          Note.Code.SAMPLE_TIME_READ.note(
              "%s makes this a system in discrete time; if it is not one, write a model file with"
                  + " 'A: %s'",
              time.description(), file.getFileName()));
    }
    List<String> names =
        Stream.concat(a.columnLabels().stream(), a.rowLabels().stream())
            .filter(
                labels ->
                    labels.isCertain()
                        && labels.names().stream()
                                .distinct()
                                .filter(
                                    name -> Double.isNaN(Numbers.parse(name)) && !name.isBlank())
                                .count()
                            == a.values().rows())
            .map(Labels::names)
            .findFirst()
            .orElse(List.of());
    return names.isEmpty()
        ? model
        : model.with(
            "states",
            new Node.Sequence(
                names.stream().<Node>map(name -> new Node.Scalar(name, place)).toList(), place));
  }
}
