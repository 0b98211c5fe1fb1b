package io.ximax.studies.batch;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.model.InputException;
import io.ximax.model.document.Documents;
import io.ximax.model.document.Node;
import io.ximax.search.checkpoint.DurableFiles;
import io.ximax.studies.report.ReportPage;
import io.ximax.studies.results.Result;
import io.ximax.studies.results.Row;
import io.ximax.studies.results.Summary;
import io.ximax.studies.study.Ids;
import io.ximax.studies.study.Revision;
import io.ximax.studies.study.Run;
import io.ximax.studies.study.Study;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A study's folder. It holds all that a run needs, under relative paths, so it may be moved. */
public final class StudyFolder {
  private static final String STUDY = "study.json";

  private final Path root;
  private final Study study;

  private StudyFolder(Path root, Study study) {
    this.root = root;
    this.study = study;
  }

  /** Opens the folder of a stored study. */
  public static StudyFolder open(Path root) {
    if (!Files.exists(root.resolve(STUDY))) {
      throw new InputException(
          root
              + ": "
              + (Files.isDirectory(root)
                  ? "this is not a study's folder, for it has no " + STUDY
                  : "no such folder"));
    }
    return new StudyFolder(root, new Study(Documents.read(root.resolve(STUDY)), "study", root));
  }

  /**
   * Stores a study in a folder, or adds it to the one that is stored there.
   *
   * @throws InputException if the stored runs would mean something else under this study
   */
  public static StudyFolder prepare(Path root, Study wanted) throws IOException {
    Map<String, String> matrices = new LinkedHashMap<>();
    Node.Mapping document =
        wanted.resolved(
            text -> {
              String name = matrixName(text);
              matrices.put(name, text);
              return name;
            });
    try (Lock ignored = Lock.take(root, true)) {
      if (Files.exists(root.resolve(STUDY))) {
        document = revise(root, document);
      } else if (Stream.of("runs", "summary.csv", "report.html")
          .anyMatch(name -> Files.exists(root.resolve(name)))) {
        throw new InputException(
            root
                + " holds results, but no "
                + STUDY
                + " that says of what; give another folder with --out");
      }
      for (var matrix : matrices.entrySet()) {
        Files.createDirectories(root.resolve("matrices"));
        update(root.resolve(matrix.getKey()), matrix.getValue());
      }
      // Reading it back first keeps a study that has grown past a limit from being stored.
      String text = Documents.toJson(document);
      Study stored =
          new Study(Documents.parse(text, root.resolve(STUDY).toString()), "study", root);
      update(root.resolve(STUDY), text);
      return new StudyFolder(root, stored);
    }
  }

  /** Where a matrix is stored. The name changes with the content, which is how a change shows. */
  public static String matrixName(String content) {
    return "matrices/" + Ids.hash(content).substring(0, 16) + ".mtx";
  }

  private static Node.Mapping revise(Path root, Node.Mapping wanted) {
    Revision revision = new Revision(open(root).study.resolved(StudyFolder::matrixName), wanted);
    if (!revision.differences().isEmpty()) {
      throw new InputException(
          root
              + " holds runs of a different study, which were left as they are:\n  "
              + revision.differences().stream().limit(10).collect(Collectors.joining("\n  "))
              + "\n"
              + "Give another folder with --out, or undo the change. To go on with the stored"
              + " study, use: ximax resume "
              + root);
    }
    return revision.merged();
  }

  private static void update(Path file, String text) throws IOException {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    if (!Files.exists(file) || !Arrays.equals(bytes, Files.readAllBytes(file))) {
      DurableFiles.write(file, bytes);
    }
  }

  /** The runs that the latest version of the study asks for, and those begun under earlier ones. */
  public List<Run> runs() {
    return study.runs().stream()
        .filter(run -> study.asksFor(run) || Files.exists(folderOf(run)))
        .toList();
  }

  public Path root() {
    return root;
  }

  public Study study() {
    return study;
  }

  /** A run's folder, relative to the root. */
  static String pathOf(Run run) {
    return "runs/" + run.id();
  }

  Path folderOf(Run run) {
    return root.resolve(pathOf(run));
  }

  private Row row(Run run, Consumer<String> warnings) throws IOException {
    ResultFile file = new ResultFile(run, folderOf(run));
    Result brief = file.read(/* whole= */ false, warnings);
    Supplier<Result> whole =
        () -> {
          try {
            return file.read(/* whole= */ true, warnings);
          } catch (IOException gone) {
            return brief;
          }
        };
    return new Row(run.id(), folderOf(run), run.settings(), brief, whole);
  }

  /** A run's {@code result.json} as it stands. */
  public static JsonNode storedResult(Row row) {
    try {
      return ResultFile.json(row.folder());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Rewrites {@code summary.csv} and {@code report.html} from the runs that are there now. */
  public Summary summarize(Consumer<String> warnings) throws IOException {
    try (Lock ignored = Lock.take(root, true)) {
      List<Row> rows = new ArrayList<>();
      for (Run run : runs()) {
        rows.add(row(run, warnings));
      }
      Summary summary = new Summary(study.kind().merit(), study.kind().columns(), rows);
      DurableFiles.write(root.resolve("summary.csv"), summary.toCsv());
      DurableFiles.write(
          root.resolve("report.html"),
          new ReportPage(study, summary).toHtml().getBytes(StandardCharsets.UTF_8));
      return summary;
    }
  }
}
