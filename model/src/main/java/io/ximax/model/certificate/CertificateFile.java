package io.ximax.model.certificate;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.ximax.Internal;
import io.ximax.model.Heap;
import io.ximax.model.InputException;
import io.ximax.model.certificate.format.JsonObject;
import io.ximax.model.document.Documents;
import io.ximax.model.document.InputFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code certificate.json}. Each number stands for the double nearest to it. */
public final class CertificateFile {
  private static final int LARGEST_FILE = 512 << 20;
  private static final double HEAP_A_BYTE = 5;

  private CertificateFile() {}

  /**
   * All that a file holds.
   *
   * @param set the values that were set when its model was compiled, or null if it does not say
   * @param subsystems the sizes of its model's subsystems, which are none if it does not say
   */
  @Internal
  public record Contents(Evidence evidence, @Nullable Map<String, Double> set, int[] subsystems) {}

  public static String toJson(Certificate certificate) {
    return toJson(new Contents(certificate, null, new int[0]));
  }

  /** Writes format 1 for a {@link Certificate}, and otherwise the oldest later one that will do. */
  public static String toJson(Evidence evidence) {
    return toJson(new Contents(evidence, null, new int[0]));
  }

  @Internal
  public static String toJson(Contents contents) {
    return EvidenceWriter.text(contents);
  }

  /**
   * Reads a certificate of format 1. Keys that are no part of the claim are ignored.
   *
   * @throws InputException if the file is malformed, or of a newer format
   */
  public static Certificate read(Path file) {
    if (readEvidence(file) instanceof Certificate certificate) {
      return certificate;
    }
    throw new InputException(file + ": the file has format 2 or later, which readEvidence reads");
  }

  /**
   * Reads a file of any format.
   *
   * @throws InputException if the file is malformed, or of a newer format
   */
  public static Evidence readEvidence(Path file) {
    return open(file).evidence();
  }

  /** Reads a certificate with its labels. */
  @Internal
  public static Contents open(Path file) {
    long size = file.toFile().length();
    Heap.require("checking " + file, size > LARGEST_FILE ? 0 : HEAP_A_BYTE * size);
    String text = InputFiles.text(InputFiles.bytes(file, LARGEST_FILE), file.toString());
    try {
      return EvidenceReader.read(JsonObject.parse(text));
    } catch (JsonProcessingException e) {
      throw Documents.notJson(e, file.toString(), "malformed certificate: ");
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage(), e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
