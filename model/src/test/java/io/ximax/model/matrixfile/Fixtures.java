package io.ximax.model.matrixfile;

import java.nio.file.Path;

/** The files of {@code src/test/resources/matrices}, which the scripts there have written. */
final class Fixtures {
  static final Path FOLDER = Path.of("src/test/resources/matrices");

  /** The matrix that most of them hold, by rows. */
  static final double[] PLANT = {
    -1, 0.5, 0, 0.25, 0, -2, 0.125, 0, 3, 0, -4, 1, 0, -0.75, 0, -1500
  };

  private Fixtures() {}

  static FileMatrix read(Path file, String key, String name) {
    boolean workbook = file.toString().endsWith(".xlsx");
    return MatrixFiles.read(
        file, new Selection(key, workbook ? null : name, workbook ? name : null));
  }
}
