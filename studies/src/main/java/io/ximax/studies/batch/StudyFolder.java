package io.ximax.studies.batch;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.model.InputException;
import io.ximax.model.document.Documents;
import io.ximax.model.document.InputFiles;
import io.ximax.model.document.Node;
import io.ximax.search.checkpoint.DurableFiles;
import io.ximax.studies.kind.Digests;
import io.ximax.studies.report.ReportPage;
import io.ximax.studies.results.Result;
import io.ximax.studies.results.Row;
import io.ximax.studies.results.Summary;
import io.ximax.studies.study.Revision;
import io.ximax.studies.study.Run;
import io.ximax.studies.study.Study;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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
                  ? "this is not a study's folder, for it has no "
                      + STUDY
                      + ". If that was lost, the command that made the folder restores it"
                  : "no such folder"));
    }
    Node document;
    try {
      document = Documents.read(root.resolve(STUDY));
    } catch (InputException damaged) {
      throw new InputException(
          damaged.getMessage() + ". The command that made the folder restores it", damaged);
    }
    return new StudyFolder(root, new Study(document, "study", root));
  }

  /**
   * Stores a study in a folder, or adds it to the one that is stored there.
   *
   * @throws InputException if the stored runs would mean something else under this study
   */
  public static StudyFolder prepare(Path root, Study wanted, Consumer<String> notes)
      throws IOException {
    Map<String, String> matrices = new LinkedHashMap<>();
    Node.Mapping document =
        wanted.resolved(
            text -> {
              String name = matrixName(text);
              matrices.put(name, text);
              return name;
            });
    try (Lock ignored = Lock.take(root, true)) {
      DurableFiles.removeLeftovers(root);
      String held = storedText(root);
      if (held == null) {
        checkOwnership(root, wanted, notes);
      } else {
        store(root, matrices, held::contains);
        document = revise(root, document);
      }
      store(root, matrices, name -> held == null || !held.contains(name));
      // Reading it back first keeps a study that has grown past a limit from being stored.
      String text = Documents.toJson(document);
      Study stored =
          new Study(Documents.parse(text, root.resolve(STUDY).toString()), "study", root);
      update(root.resolve(STUDY), text);
      return new StudyFolder(root, stored);
    }
  }

  /** The text of the stored study, or null if it is lost or is no longer a document. */
  private static @Nullable String storedText(Path root) throws IOException {
    if (!Files.exists(root.resolve(STUDY))) {
      return null;
    }
    byte[] bytes = Files.readAllBytes(root.resolve(STUDY));
    try {
      String text = InputFiles.text(bytes, STUDY);
      Documents.parse(text, STUDY);
      return text;
    } catch (InputException damaged) {
      return null;
    }
  }

  /** A folder without its study may be taken if it holds no results, or some of this study's. */
  private static void checkOwnership(Path root, Study wanted, Consumer<String> notes)
      throws IOException {
    if (Stream.of("runs", "summary.csv", "report.html")
        .anyMatch(name -> Files.exists(root.resolve(name)))) {
      if (wanted.runs().stream().noneMatch(run -> Files.exists(root.resolve(pathOf(run))))) {
        throw new InputException(
            "%s holds results that are not this study's, and no whole %s that says of what; give another folder with --out"
                .formatted(root, STUDY));
      }
      notes.accept(
          root.resolve(STUDY)
              + " is lost or damaged, and is restored; each result is checked against its model");
    }
    if (Files.exists(root.resolve(STUDY))) {
      byte[] remains = Files.readAllBytes(root.resolve(STUDY));
      DurableFiles.write(
          root.resolve("study.damaged-%s.txt".formatted(Digests.of(remains).substring(0, 8))),
          remains);
    }
  }

  private static void store(Path root, Map<String, String> matrices, Predicate<String> chosen)
      throws IOException {
    for (var matrix : matrices.entrySet()) {
      if (chosen.test(matrix.getKey())) {
        DurableFiles.createFolders(root.resolve("matrices"));
        update(root.resolve(matrix.getKey()), matrix.getValue());
      }
    }
  }

  /** Where a matrix is stored. The name changes with the content, which is how a change shows. */
  public static String matrixName(String content) {
    return "matrices/" + Digests.of(content).substring(0, 16) + ".mtx";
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
    RunFolder files = new RunFolder(run, folderOf(run));
    ResultFile file = files.result();
    Result brief =
        believed(
            file.read(/* whole= */ false, warnings),
            files,
            text -> warnings.accept(run.id() + text));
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

  /**
   * An answer that is about another model, has lost its proof or no longer stands, is not shown as
   * one.
   */
  private static Result believed(Result stored, RunFolder files, Consumer<String> warnings)
      throws IOException {
    if (!(stored instanceof Result.Answered answer)) {
      return stored;
    }
    String doubt =
        switch (files.standing(answer)) {
          case FOREIGN -> "is not about the model that the study now holds";
          case UNPROVED -> "has lost its certificate";
          case SOUND, INCOMPLETE ->
              files.doubt(answer).map(why -> "is withdrawn, since " + why).orElse("");
        };
    if (doubt.isEmpty()) {
      return stored;
    }
    warnings.accept(": its result %s, and counts as missing".formatted(doubt));
    return new Result.Missing();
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
      Summary summary =
          new Summary(study.merit(), study.kind().columns(), study.kind().addedColumns(), rows);
      replace("summary.csv", summary.toCsv(), warnings);
      replace(
          "report.html",
          new ReportPage(study, summary).toHtml().getBytes(StandardCharsets.UTF_8),
          warnings);
      return summary;
    }
  }

  /** A file that another program holds open, as a spreadsheet does on Windows, gets a stand-in. */
  private void replace(String name, byte[] content, Consumer<String> warnings) throws IOException {
    Path standIn = root.resolve(name.replace(".", ".new."));
    try {
      DurableFiles.write(root.resolve(name), content);
    } catch (FileSystemException held) {
      DurableFiles.write(standIn, content);
      warnings.accept(
          "%s cannot be replaced and is out of date; another program may have it open. The new one is %s"
              .formatted(root.resolve(name), standIn));
      return;
    }
    try {
      Files.deleteIfExists(standIn);
    } catch (FileSystemException held) {
      warnings.accept(standIn + " is out of date, and cannot be removed");
    }
  }
}
