package io.ximax.model.matrixfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ximax.model.InputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sinks;

/** MAT files, written here by the library or byte by byte. */
class MatFileTest {
  @TempDir private Path folder;

  private Path save(MatFile content, int compression) throws IOException {
    Path file = folder.resolve("plant.mat");
    try (var sink = Sinks.newStreamingFile(file.toFile())) {
      Mat5.newWriter(sink).setDeflateLevel(compression).writeMat(content);
    }
    return file;
  }

  /** A file with one variable A: its class, nonzero count and size, and then raw 32-bit words. */
  private Path raw(int type, int nonzeros, int rows, int columns, int... data) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(176 + 4 * data.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes
        .put("MATLAB 5.0 MAT-file".getBytes(StandardCharsets.US_ASCII))
        .position(124)
        .put(new byte[] {0, 1, 'I', 'M'});
    bytes
        .asIntBuffer()
        .put(
            new int[] {
              14, 40 + 4 * data.length, 6, 8, type, nonzeros, 5, 8, rows, columns, 0x10001, 'A'
            })
        .put(data);
    return Files.write(folder.resolve("raw.mat"), bytes.array());
  }

  @ParameterizedTest
  @CsvSource({"Double,0", "Double,9", "Single,1", "UInt8,1", "Int32,0"})
  void loneMatrixOfAnyTypeNeedsNoVariable(MatlabType type, int compression) throws IOException {
    Matrix matrix = Mat5.newMatrix(2, 3, type);
    matrix.setDouble(0, 2, 200);
    matrix.setDouble(1, 0, 7);
    Path file =
        save(
            Mat5.newMatFile().addArray("plant", matrix).addArray("note", Mat5.newString("text")),
            compression);

    assertThat(read(file, null).toDense().data).containsExactly(0, 0, 200, 7, 0, 0);
  }

  @Test
  void sparseMatrixWithIntegerStorageIsRead() throws IOException {
    Path file = raw(5, 2, 2, 2, 5, 8, 1, 0, 5, 12, 0, 1, 2, 0, 5, 8, -3, 9);

    assertThat(read(file, "A").toDense().data).containsExactly(0, 9, -3, 0);
  }

  @Test
  void cutFileIsCalledDamaged() throws IOException {
    Path cut = save(Mat5.newMatFile().addArray("A", Mat5.newMatrix(9, 9)), 0);
    Files.write(cut, Arrays.copyOf(Files.readAllBytes(cut), 300));

    assertThatThrownBy(() -> read(cut, "A"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("damaged", "cut short");
  }

  private static SparseMatrix read(Path file, String variable) {
    return MatrixFiles.read(file, new Selection("A", variable, null)).values();
  }

  @Test
  void hugeContentIsRefusedBeforeItIsRead() throws IOException {
    assertThatThrownBy(() -> read(raw(6, 0, 20_000, 20_000, 9, 0), null))
        .hasMessageContaining("limit of 128 MB");
    assertThatThrownBy(() -> read(raw(5, 1, 2, 2, 5, 2_000_000_000), null))
        .hasMessageContaining("cut short");
  }

  @Test
  void writtenMatrixReadsBackExactly() throws IOException {
    DMatrixRMaj matrix = new DMatrixRMaj(2, 2, true, Math.PI, 1e-300, 0, -1 / 3.0);
    Path file =
        Files.write(
            folder.resolve("out.mat"),
            new MatWriter().matrix("G", matrix).texts("names", List.of("ε")).toBytes());

    assertThat(read(file, "G").toDense().data).containsExactly(matrix.data);
  }
}
