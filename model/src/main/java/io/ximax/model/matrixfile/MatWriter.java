package io.ximax.model.matrixfile;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sinks;

/** Collects variables, and writes them as a MAT file that MATLAB, Octave and SciPy load. */
public final class MatWriter {
  private final MatFile file = Mat5.newMatFile();

  public MatWriter matrix(String name, DMatrixRMaj matrix) {
    file.addArray(name, convert(matrix));
    return this;
  }

  /** Adds a cell array of matrices. */
  public MatWriter matrices(String name, List<DMatrixRMaj> matrices) {
    var cell = Mat5.newCell(1, matrices.size());
    for (int i = 0; i < matrices.size(); i++) {
      cell.set(i, convert(matrices.get(i)));
    }
    file.addArray(name, cell);
    return this;
  }

  /** Adds a cell array of texts. Users' names go here, since few of them are MATLAB identifiers. */
  public MatWriter texts(String name, List<String> texts) {
    var cell = Mat5.newCell(1, texts.size());
    for (int i = 0; i < texts.size(); i++) {
      cell.set(i, Mat5.newString(texts.get(i)));
    }
    file.addArray(name, cell);
    return this;
  }

  public byte[] toBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (var sink = Sinks.wrapNonSeeking(bytes)) {
      Mat5.newWriter(sink).setDeflateLevel(0).writeMat(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static Matrix convert(DMatrixRMaj matrix) {
    Matrix result = Mat5.newMatrix(matrix.numRows, matrix.numCols);
    for (int i = 0; i < matrix.numRows; i++) {
      for (int j = 0; j < matrix.numCols; j++) {
        result.setDouble(i, j, matrix.get(i, j));
      }
    }
    return result;
  }
}
