package io.ximax.model.matrixfile;

import io.ximax.model.Limits;
import io.ximax.model.document.InputFiles;
import io.ximax.model.document.Place;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Reads a matrix from a file, whose content decides the format: extensions often mislead. */
public final class MatrixFiles {
  private MatrixFiles() {}

  /**
   * Reads the matrix. Only a MAT file takes a variable, and needs one unless its matrix is alone.
   */
  public static SparseMatrix read(Path file, @Nullable String variable) {
    byte[] bytes = InputFiles.bytes(file, Limits.MATRIX_FILE_BYTES);
    Place place = new Place(file.toString(), 0);
    String start = new String(bytes, 0, Math.min(bytes.length, 128), StandardCharsets.ISO_8859_1);
    if (start.startsWith("\u0093NUMPY")) {
      throw place.error(
          "this is a NumPy .npy file; save the matrix with numpy.savetxt or scipy.io.savemat");
    }
    if (MatReader.recognizes(start, file)) {
      return new MatReader(bytes, place).read(start, variable);
    }
    if (variable != null) {
      throw place.error(
          "'variable' is given, but this is not a binary MAT file; remove 'variable', or "
              + MatReader.SAVE_AGAIN);
    }
    String text = InputFiles.text(bytes, place.source());
    return MatrixMarket.recognizes(text, file)
        ? MatrixMarket.read(text, place.source())
        : DelimitedText.read(text, place.source());
  }
}
