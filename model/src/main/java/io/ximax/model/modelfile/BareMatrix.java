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
import io.ximax.model.matrixfile.Neighbour;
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

  private static final Pattern LIST = Pattern.compile("\\s*+\\[\\s*+\\[");
  private static final int BEGINNING_BYTES = 1024;

  private BareMatrix() {}

  /** By its extension, by being a list, or else by lacking the keys of a model and a study. */
  static boolean recognizes(Path file) {
    if (MATRIX_NAME.matcher(file.toString()).matches() || !Files.isRegularFile(file)) {
      return MATRIX_NAME.matcher(file.toString()).matches();
    }
    String start = plain(InputFiles.beginning(file, BEGINNING_BYTES));
    if (LIST.matcher(start).lookingAt() || MODEL_NAME.matcher(file.toString()).matches()) {
      return LIST.matcher(start).lookingAt();
    }
    return !MODEL_KEY.matcher(plain(InputFiles.bytes(file, Limits.MATRIX_FILE_BYTES))).find();
  }

  /** Enough of a text to find ASCII in it, whatever its encoding. */
  private static String plain(byte[] bytes) {
    return new String(bytes, StandardCharsets.ISO_8859_1)
        .replace("\0", "")
        .replaceFirst("^[\u00EF\u00BB\u00BF\u00FE\u00FF]+", "");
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
    Neighbour e = Neighbours.taken(a, Neighbour.Role.MASS_MATRIX, file).orElse(null);
    if (e != null && e.value() != null) {
      matrices.put("E", e.value().with(Note.Code.VARIABLE_READ.note("E is %s", e.description())));
      model = model.with("E", new Node.Scalar(file.toString(), place));
    }
    Neighbour time = Neighbours.taken(a, Neighbour.Role.SAMPLE_TIME, file).orElse(null);
    if (time != null && time.value() != null) {
      // MATLAB and Octave write −1 for a period that is not specified.
      model =
          model.with("dt", new Node.Scalar(Numbers.exact(Math.abs(time.value().first())), place));
      notes.accept(
          Note.Code.SAMPLE_TIME_READ.note(
              "%s makes this a system in discrete time; if it is not one, write a model file with"
                  + " 'A: %s' and 'dt: null'",
              time.description(), file.getFileName()));
    }
    List<String> names = stateNames(a, notes);
    return names.isEmpty()
        ? model
        : model.with(
            "states",
            new Node.Sequence(
                names.stream().<Node>map(name -> new Node.Scalar(name, place)).toList(), place));
  }

  private static List<String> stateNames(FileMatrix a, Consumer<Note> notes) {
    List<List<String>> lists =
        Stream.concat(a.columnLabels().stream(), a.rowLabels().stream())
            .filter(Labels::isCertain)
            .map(Labels::names)
            .toList();
    for (List<String> names : lists) {
      if (names.stream()
              .distinct()
              .filter(name -> Double.isNaN(Numbers.parse(name)) && !name.isBlank())
              .count()
          == a.values().rows()) {
        return names;
      }
    }
    if (!lists.isEmpty()) {
      notes.accept(
          Note.Code.LABELS_IGNORED.note(
              "the labels of A do not give each state a name of its own, so they are not used"));
    }
    return List.of();
  }
}
