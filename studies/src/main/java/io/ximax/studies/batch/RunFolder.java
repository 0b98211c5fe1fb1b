package io.ximax.studies.batch;

import io.ximax.model.InputException;
import io.ximax.model.document.PlacedException;
import io.ximax.model.matrixfile.MatrixFiles;
import io.ximax.model.matrixfile.Selection;
import io.ximax.search.checkpoint.DurableFiles;
import io.ximax.studies.kind.Digests;
import io.ximax.studies.kind.Kind;
import io.ximax.studies.results.Result;
import io.ximax.studies.study.Run;
import io.ximax.work.Once;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run's files, and whether they can be believed. */
final class RunFolder {
  /** Ties the checkpoints to the model, since a run that is killed has no result to do so. */
  private static final String MODEL_DIGEST = "model.sha256";

  /** How a stored answer stands to the run's model and to the files beside it. */
  enum Standing {
    SOUND,
    /** What it says holds, but a file that only illustrates it is lost or damaged. */
    INCOMPLETE,
    /** Its certificate is lost or damaged. */
    UNPROVED,
    /** It is about another model. */
    FOREIGN
  }

  private final Run run;
  private final Path folder;
  private final ResultFile result;
  private final Supplier<Kind.Job> job;

  RunFolder(Run run, Path folder) {
    this.run = run;
    this.folder = folder;
    result = new ResultFile(run, folder);
    job = new Once<>(run.job());
  }

  ResultFile result() {
    return result;
  }

  /** The run's problem, which is posed only if it is needed. */
  Kind.Job job() {
    return job.get();
  }

  Standing standing(Result.Answered answer) throws IOException {
    Result.Seal seal = answer.seal().orElse(null);
    if (seal != null && !seal.model().equals(run.digest().get())) {
      return Standing.FOREIGN;
    }
    for (String name : answer.findings().proofs()) {
      if (!isWhole(name, seal)) {
        return Standing.UNPROVED;
      }
    }
    if (seal == null && !isFromThisModel()) {
      return Standing.FOREIGN;
    }
    List<String> others =
        new ArrayList<>(seal == null ? answer.findings().files() : seal.files().keySet());
    others.add(SearchRecord.HISTORY);
    others.removeAll(answer.findings().proofs());
    for (String name : new LinkedHashSet<>(others)) {
      if (!isWhole(name, seal)) {
        return Standing.INCOMPLETE;
      }
    }
    return Standing.SOUND;
  }

  /** Why an answer that has its proofs and is about this model no longer stands, if it does not. */
  Optional<String> doubt(Result.Answered answer) {
    try {
      return answer.seal().filter(Result.Seal::unrounded).isPresent()
          ? Optional.empty()
          : job().doubt(answer.findings(), folder);
    } catch (InputException | ArithmeticException refused) {
      return Optional.of(
          "its model is now refused: "
              + (refused instanceof PlacedException placed
                  ? placed.problem()
                  : refused.getMessage()));
    }
  }

  private boolean isFromThisModel() throws IOException {
    try {
      return result.read(/* whole= */ true, warning -> {}) instanceof Result.Answered whole
          && job().isSourceOf(whole.findings(), folder);
    } catch (InputException | ArithmeticException noLongerAProblem) {
      return false;
    }
  }

  /** Without a digest, a file can only be seen to be there and to end as its format does. */
  private boolean isWhole(String name, Result.@Nullable Seal seal) throws IOException {
    Path file = folder.resolve(name);
    if (!Files.isRegularFile(file)) {
      return false;
    }
    byte[] bytes = Files.readAllBytes(file);
    if (seal != null) {
      return Digests.of(bytes).equals(seal.files().get(name));
    }
    if (name.endsWith(".mat")) {
      return opens(file);
    }
    return bytes.length > 1
        && bytes[bytes.length - 1] == '\n'
        && (!name.endsWith(".json") || bytes[bytes.length - 2] == '}');
  }

  /** Reading any variable walks the whole file, and so finds where it is cut. */
  private static boolean opens(Path file) {
    try {
      return MatrixFiles.read(file, Selection.of("margin")).values().rows() == 1;
    } catch (InputException damaged) {
      return false;
    }
  }

  /** Whether the checkpoints were made for another model. Release 1.0.0 did not record that. */
  boolean hasForeignCheckpoints() throws IOException {
    Path file = folder.resolve(MODEL_DIGEST);
    String stored =
        Files.exists(file)
            ? new String(Files.readAllBytes(file), StandardCharsets.US_ASCII).strip()
            : "";
    return stored.length() == run.digest().get().length() && !stored.equals(run.digest().get());
  }

  void markCheckpoints() throws IOException {
    DurableFiles.writeAhead(
        folder.resolve(MODEL_DIGEST),
        (run.digest().get() + "\n").getBytes(StandardCharsets.US_ASCII));
  }

  /**
   * Moves the files into a new folder within this one, and returns it. What shows them to be
   * foreign goes last, so that a crash on the way leaves them known as such.
   *
   * @param withCheckpoints whether the search is lost too, and not only what was made of it
   */
  Path setAside(boolean withCheckpoints) throws IOException {
    int number = 1;
    while (Files.exists(folder.resolve("superseded-" + number))) {
      number++;
    }
    Path aside = folder.resolve("superseded-" + number);
    DurableFiles.createFolders(aside);
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file :
          files
              .filter(path -> Files.isRegularFile(path) && !path.endsWith(Lock.NAME))
              .filter(
                  path ->
                      withCheckpoints
                          || !(path.toString().endsWith(".bin") || path.endsWith(MODEL_DIGEST)))
              .sorted(
                  Comparator.comparing(
                      path -> path.endsWith(MODEL_DIGEST) || path.toString().endsWith(".json")))
              .toList()) {
        Files.move(file, aside.resolve(file.getFileName()));
      }
    }
    return aside;
  }

  Result.Seal seal(Map<String, byte[]> files) {
    Map<String, String> digests = new LinkedHashMap<>();
    files.forEach((name, content) -> digests.put(name, Digests.of(content)));
    return new Result.Seal(run.digest().get(), digests, /* unrounded= */ true);
  }
}
