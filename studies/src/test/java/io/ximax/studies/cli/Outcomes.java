package io.ximax.studies.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.InputException;
import io.ximax.model.certificate.CertificateFile;
import io.ximax.model.certificate.Verdict;
import io.ximax.model.certificate.Verifier;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the verifier on the class path says of edited certificates. It uses only what 1.1.0 has. */
final class Outcomes {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Its letter is V for verified, N for not verified, or M for malformed. */
  record Outcome(char letter, String explanation) {}

  private Outcomes() {}

  /** Takes a number of edits and some folders, and prints a line for each certificate in them. */
  public static void main(String[] arguments) throws IOException {
    Path scratch = Files.createTempFile("edited", ".json");
    for (String folder : List.of(arguments).subList(1, arguments.length)) {
      for (Path file : certificates(Path.of(folder))) {
        System.out.println(
            of(file, Integer.parseInt(arguments[0]), scratch).stream()
                .map(outcome -> String.valueOf(outcome.letter))
                .collect(Collectors.joining("", "", " " + file)));
      }
    }
    Files.delete(scratch);
  }

  private static List<Path> certificates(Path folder) throws IOException {
    List<Path> found = new ArrayList<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".json")).sorted().toList()) {
        if (JSON.readTree(file.toFile()).has("E")) {
          found.add(file);
        }
      }
    }
    return found;
  }

  /** The file's own text is the seed. The first outcome is that of the file as it stands. */
  static List<Outcome> of(Path file, int edits, Path scratch) throws IOException {
    String text = Files.readString(file);
    ObjectNode original = (ObjectNode) JSON.readTree(text);
    Random random = new Random(text.hashCode());
    List<Outcome> outcomes = new ArrayList<>(List.of(of(file)));
    for (int k = 0; k < edits; k++) {
      outcomes.add(
          of(Files.writeString(scratch, CertificateEdits.edited(original, random).toString())));
    }
    return outcomes;
  }

  private static Outcome of(Path file) {
    try {
      Verdict verdict = Verifier.verify(CertificateFile.readEvidence(file));
      return new Outcome(verdict.verified() ? 'V' : 'N', verdict.explanation());
    } catch (InputException malformed) {
      return new Outcome('M', malformed.getMessage());
    }
  }
}
