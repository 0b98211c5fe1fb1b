package io.ximax.model.modelfile;

import io.ximax.model.Note;
import io.ximax.model.document.Node;
import io.ximax.model.document.Numbers;
import io.ximax.model.document.Place;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.matrixfile.FileMatrix;
import io.ximax.model.matrixfile.Labels;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Writes out the matrix files that a model names inside {@code K}, a cone, a plant or a controller,
 * so that the model holds their numbers.
 */
final class InnerMatrices {
  private static final int MOST_ENTRIES = 200_000;

  private final Path folder;
  private final Consumer<Note> notes;

  InnerMatrices(Path folder, Consumer<Note> notes) {
    this.folder = folder;
    this.notes = notes;
  }

  Node.Mapping writtenOut(Node.Mapping model) {
    Node k = model.find("K").orElse(null);
    Node cones = model.find("cones").orElse(null);
    Node.Mapping result =
        k != null && FeedbackPattern.isOne(k)
            ? model.with("K", within(k, "pattern", "start"))
            : model;
    for (String key : LoopForm.KEYS) {
      if (model.find(key).orElse(null) instanceof Node.Mapping part) {
        result = result.with(key, within(withItsA(part, model), "B", "C", "D"));
      }
    }
    if (cones instanceof Node.Sequence list) {
      return result.with(
          "cones",
          new Node.Sequence(
              list.items().stream().map(cone -> within(cone, "B", "C")).toList(), cones.place()));
    }
    return cones == null ? result : result.with("cones", within(cones, "B", "C"));
  }

  /**
   * A plant or a controller with its A written out, once all beside that in its file is settled.
   */
  private Node withItsA(Node.Mapping part, Node.Mapping model) {
    Node reference = part.find("A").filter(NamedMatrices::namesFile).orElse(null);
    if (reference == null) {
      return part;
    }
    FileMatrix a = NamedMatrices.load(reference, "A", folder);
    Neighbours.checkPart(a, part, ModelFile.fields(model), notes);
    return part.with("A", rows(a, reference, "A"));
  }

  private Node within(Node node, String... keys) {
    Node result = node;
    for (String key : keys) {
      if (result instanceof Node.Mapping mapping
          && mapping.find(key).filter(NamedMatrices::namesFile).isPresent()) {
        Node reference = mapping.find(key).orElseThrow();
        FileMatrix file = NamedMatrices.load(reference, key.equals("start") ? "K" : key, folder);
        result = mapping.with(key, rows(file, reference, key));
      }
    }
    return result;
  }

  private Node rows(FileMatrix file, Node reference, String key) {
    file.notes().forEach(notes);
    if (Stream.concat(file.rowLabels().stream(), file.columnLabels().stream())
        .anyMatch(Labels::isCertain)) {
      notes.accept(
          Note.Code.LABELS_IGNORED.note(
              "the file under '%s' is read by position, whatever its labels", key));
    }
    if ((double) file.values().rows() * file.values().columns() > MOST_ENTRIES) {
      throw reference.error(
          "the matrix under '%s' has more entries than the limit of %s"
              .formatted(key, MOST_ENTRIES));
    }
    Place place = reference.place();
    return new Node.Sequence(
        Arrays.stream(Matrices.toRows(file.values().toDense()))
            .<Node>map(
                row ->
                    new Node.Sequence(
                        Arrays.stream(row)
                            .<Node>mapToObj(value -> new Node.Scalar(Numbers.exact(value), place))
                            .toList(),
                        place))
            .toList(),
        place);
  }
}
